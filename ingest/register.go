package ingest

import (
	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/ingest/params"
)

// A Register lists known farms. IDs, Type, Animals and LonLat have an entry for each, in the order of the file.
type Register struct {
	IDs     []string
	Type    []uint16 // index into Types
	Animals []int32
	LonLat  []orb.Point
	Types   []string
	// Rows holds each farm's row, or its feature's number; it is nil for XML.
	Rows []int32
	// Area, unless nil, holds the index of the area that the file gives each farm, or -1.
	Area []int32
	// Species and Herds are set when the file has columns per species. Otherwise a farm's species is its type.
	Species []string
	Herds   []RegisterHerd // in the order of their farms; none is empty
	// TypesFromHerds says that the file gives no types: each is the farm's one species, "mixed" or "empty".
	TypesFromHerds bool
	// PlaneKm holds the file's own projected coordinates, where it has them, and Projection their PROJ definition.
	PlaneKm    []orb.Point
	Projection string
	// Initial lists the farms that start in a state other than susceptible.
	Initial []params.InitialState
	// Synthetic, unless nil, says of each farm whether the file marks it as made up.
	Synthetic []bool
}

// A RegisterHerd is the animals of one species on a registered farm.
type RegisterHerd struct {
	Farm    int32 // index into Register.IDs
	Animals int32
	Species uint16 // index into Register.Species
}

// Row returns a farm's row in the file, or 0 if the file has no rows.
func (r *Register) Row(farm int) int {
	if r.Rows == nil {
		return 0
	}
	return int(r.Rows[farm])
}
