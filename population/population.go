// Package population builds a country's farms from a census or a register.
package population

import (
	"slices"

	"github.com/hato-epi/hato/ingest/params"
)

// NoArea is the Area of a farm that lies in no known area.
const NoArea = -1

// A Farm is one premises.
type Farm struct {
	ID       string // the user's id, or the area's code and a serial number
	Lon, Lat float64
	XKm, YKm float64 // in the population's projection
	Animals  int32
	Area     int32  // index into the areas, or NoArea
	Type     uint16 // index into Population.Types
	// Synthetic marks a farm made up from census counts: it is not a real address.
	Synthetic bool
}

// A Herd is the animals of one species and category on one farm.
type Herd struct {
	Farm     int32 // index into Population.Farms
	Animals  int32
	Species  uint16 // index into Population.Species
	Category uint16 // index into Population.Categories
}

// A Population is every farm of a study. It is not changed once built.
type Population struct {
	Farms      []Farm
	Herds      []Herd // in the order of their farms; none is empty
	Types      []string
	Species    []string
	Categories []string // "all" where the records give none
	// Initial lists the farms that a register starts in a state other than susceptible.
	Initial []params.InitialState
	// Projection is the PROJ definition of the plane that holds XKm and YKm.
	Projection string
}

// StartsInfected reports whether a register gives any farm as infected.
func (p *Population) StartsInfected() bool {
	return slices.ContainsFunc(p.Initial, func(initial params.InitialState) bool { return initial.State.Infected() })
}
