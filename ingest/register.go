package ingest

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/ingest/naadsm"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/problem"
)

// A RegisterSpec names a file of known farms.
type RegisterSpec struct {
	Path string `toml:"path,required"`
}

// A Register lists known farms. IDs, Type, Animals and LonLat have an entry for each, in the order of the file.
type Register struct {
	IDs     []string
	Type    []uint16 // index into Types
	Animals []int32
	LonLat  []orb.Point
	Types   []string
	// PlaneKm holds the file's own projected coordinates, where it has them, and Projection their PROJ definition.
	PlaneKm    []orb.Point
	Projection string
	// Initial lists the farms that start in a state other than susceptible.
	Initial []params.InitialState
}

// ReadHerdFile reads a NAADSM herd file as a register. As in NAADSM, ids may repeat.
func ReadHerdFile(path string) (*Register, []Issue, error) {
	h, err := naadsm.ReadHerds(path)
	if err != nil {
		return nil, nil, err
	}
	return &Register{
		IDs: h.IDs, Type: h.Type, Animals: h.Animals, LonLat: h.LonLat, Types: h.Types,
		PlaneKm: h.PlaneKm, Projection: h.Projection, Initial: h.Initial,
	}, h.Issues, nil
}

// ReadRegister reads the project's register, in which each farm must have an id of its own.
func ReadRegister(p *Project) (*Register, []Issue, error) {
	file := p.Register.Path
	if !strings.EqualFold(filepath.Ext(file), ".xml") {
		return nil, nil, &Problem{File: file, Message: "a register must be a NAADSM herd file, with a name that ends in .xml"}
	}
	register, issues, err := ReadHerdFile(p.Resolve(file))
	if err != nil {
		return nil, nil, err
	}
	for i := range issues {
		issues[i].File = file
	}
	return register, issues, register.checkIDs(file)
}

func (r *Register) checkIDs(file string) error {
	var problems problem.List
	first := make(map[string]int32, len(r.IDs))
	for i, id := range r.IDs {
		if earlier, taken := first[id]; taken {
			problems.Add(&Problem{File: file, Value: id, Message: fmt.Sprintf(
				"farms %d and %d of the file have this id; give each its own", earlier+1, i+1)})
		} else {
			first[id] = int32(i)
		}
	}
	return problems.Err()
}
