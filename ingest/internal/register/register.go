// Package register reads files that list known farms.
package register

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/ingest/internal/input"
	"github.com/hato-epi/hato/ingest/naadsm"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/problem"
)

// A Register has the fields of ingest.Register, which explains them.
type Register struct {
	IDs            []string
	Type           []uint16 // index into Types
	Animals        []int32
	LonLat         []orb.Point
	Types          []string
	Rows           []int32
	Area           []int32
	Species        []string
	Herds          []Herd // in the order of their farms; none is empty
	TypesFromHerds bool
	PlaneKm        []orb.Point
	Projection     string
	Initial        []params.InitialState
	Synthetic      []bool
}

// A Herd has the fields of ingest.RegisterHerd, which explains them.
type Herd struct {
	Farm    int32 // index into Register.IDs
	Animals int32
	Species uint16 // index into Register.Species
}

// ReadHerdFile reads a NAADSM herd file, XML or CSV, as a register. As in NAADSM, ids may repeat.
func ReadHerdFile(path string) (*Register, []problem.Issue, error) {
	if !slices.Contains([]string{".csv", ".tsv"}, strings.ToLower(filepath.Ext(path))) {
		return readHerdXML(path)
	}
	problems := faults{file: path}
	register, issues, err := readRegisterRows(path, &Spec{Path: path}, nil, &problems, true)
	if err = errors.Join(err, problems.Err()); err != nil {
		return nil, nil, err
	}
	return register, issues, nil
}

func readHerdXML(path string) (*Register, []problem.Issue, error) {
	h, err := naadsm.ReadHerds(path)
	if err != nil {
		return nil, nil, err
	}
	return &Register{
		IDs: h.IDs, Type: h.Type, Animals: h.Animals, LonLat: h.LonLat, Types: h.Types,
		PlaneKm: h.PlaneKm, Projection: h.Projection, Initial: h.Initial,
	}, h.Issues, nil
}

// Read reads the project's register, in which each farm must have an id of its own. areas may be nil.
func Read(p input.Project, spec *Spec, hasBoundaries bool, areas *areajoin.Areas) (register *Register, issues []problem.Issue, err error) {
	problems := faults{file: spec.Path, drops: spec.BadRows == "drop"}
	if spec.Area != nil && *spec.Area != "" && !hasBoundaries {
		problems.list.Add(&problem.Problem{File: spec.Path, Message: "the key area needs [boundaries] to look the areas up in"})
	}
	switch {
	case !strings.EqualFold(filepath.Ext(spec.Path), ".xml"):
		register, issues, err = readProjectRows(p.Resolve(spec.Path), spec, areas, &problems)
	case spec.CRS != "" || spec.Layer != "" || len(spec.namedColumns()) > 0 || spec.MeanHerd != nil:
		err = &problem.Problem{File: spec.Path, Message: "a NAADSM herd file describes itself; keep only path in [register]"}
	default:
		register, issues, err = readHerdXML(p.Resolve(spec.Path))
		for i := range issues {
			issues[i].File = spec.Path
		}
		if register != nil && register.PlaneKm == nil {
			register.checkOrigin(&problems)
		}
	}
	if register != nil {
		register.checkIDs(spec.Path, &problems)
		issues = append(issues, register.checkPlaces(spec.Path, areas, &problems)...)
		issues = append(issues, problems.dropFrom(register)...)
	}
	if err = errors.Join(problems.Err(), err); err != nil {
		return nil, nil, err
	}
	return register, issues, nil
}

// Row returns a farm's row in the file, or 0 if the file has no rows.
func (r *Register) Row(farm int) int {
	if r.Rows == nil {
		return 0
	}
	return int(r.Rows[farm])
}

func (r *Register) checkIDs(file string, problems *faults) {
	first := make(map[string]int, len(r.IDs))
	for i, id := range r.IDs {
		switch earlier, taken := first[id]; {
		case problems.dropped[i] != nil:
		case !taken:
			first[id] = i
		case r.Rows == nil:
			problems.at(i, &problem.Problem{File: file, Value: id, Message: fmt.Sprintf(
				"farms %d and %d of the file have this id", earlier+1, i+1)})
		default:
			problems.at(i, &problem.Problem{File: file, Row: r.Row(i), Value: id, Message: fmt.Sprintf(
				`row %d has this id too; name another column with the key id, or set id = "" to number the rows`, r.Row(earlier))})
		}
	}
}
