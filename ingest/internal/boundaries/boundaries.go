// Package boundaries reads the boundary file, and the tables that add columns to its areas.
package boundaries

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/ingest/internal/input"
	"github.com/hato-epi/hato/internal/geo"
	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/table"
)

// Read reads the project's boundary file. In its problems and issues, a row is a feature, counted from 1.
func Read(project input.Project, spec *Spec) (*areajoin.Areas, []problem.Issue, error) {
	features, issues, err := readFeatures(project.Resolve(spec.Path), spec)
	if err != nil {
		return nil, nil, err
	}
	r := &boundaryReader{file: spec.Path, issues: issues}
	if err := r.findProperties(features, spec); err != nil {
		return nil, nil, err
	}
	if err := r.checkSpan(features); err != nil {
		return nil, nil, err
	}
	if features, err = r.onePerCode(features); err != nil {
		return nil, nil, err
	}
	areas := &areajoin.Areas{Columns: r.columns(features)}
	for _, f := range features {
		code := r.codeOf(f)
		areas.List = append(areas.List, areajoin.Area{Code: code, Name: cmp.Or(r.nameOf(f), code), Shape: f.shape})
		if len(f.shape) == 0 {
			r.note(f.row, fmt.Sprintf("area %s has no geometry", code), "kept, but it can hold no farms and is not drawn")
		}
	}
	if err := r.measure(areas); err != nil {
		return nil, nil, err
	}
	return areas, r.issues, nil
}

type boundaryReader struct {
	file       string
	properties []string
	code, name string // the properties that hold them; name may be ""
	issues     []problem.Issue
}

func (r *boundaryReader) note(row int, what, action string) {
	r.issues = append(r.issues, problem.Issue{File: r.file, Row: row, Problem: what, Action: action})
}

func (r *boundaryReader) findProperties(features []feature, spec *Spec) error {
	names := map[string]bool{}
	for _, f := range features {
		for name := range f.properties {
			names[name] = true
		}
	}
	delete(names, "")
	r.properties = slices.Sorted(maps.Keys(names))
	var codeErr, nameErr error
	r.code, codeErr = r.findProperty(spec.Code)
	r.name, nameErr = r.findProperty(cmp.Or(spec.Name, "name"))
	if spec.Name == "" {
		nameErr = nil
	}
	return errors.Join(codeErr, nameErr)
}

func (r *boundaryReader) findProperty(name string) (string, error) {
	if slices.Contains(r.properties, name) {
		return name, nil
	}
	alike := slices.DeleteFunc(slices.Clone(r.properties), func(p string) bool { return table.Fold(p) != table.Fold(name) })
	if len(alike) == 1 {
		return alike[0], nil
	}
	return "", &problem.Problem{File: r.file, Message: fmt.Sprintf("there is no property %q; %s", name, table.Choices(name, r.properties))}
}

func (r *boundaryReader) codeOf(f feature) string { return f.properties[r.code].text }

func (r *boundaryReader) nameOf(f feature) string {
	if r.name == "" {
		return ""
	}
	return f.properties[r.name].text
}

// onePerCode sorts features by code and joins those that are parts of one area.
func (r *boundaryReader) onePerCode(features []feature) ([]feature, error) {
	slices.SortStableFunc(features, func(a, b feature) int { return cmp.Compare(r.codeOf(a), r.codeOf(b)) })
	var problems problem.List
	var kept []feature
	for _, f := range features {
		code := r.codeOf(f)
		if code == "" {
			r.note(f.row, "the feature has no "+r.code, "left out")
			continue
		}
		if len(kept) == 0 || r.codeOf(kept[len(kept)-1]) != code {
			kept = append(kept, f)
			continue
		}
		first := &kept[len(kept)-1]
		added := slices.DeleteFunc(f.shape, func(part orb.Polygon) bool { return slices.ContainsFunc(first.shape, part.Equal) })
		switch {
		case r.nameOf(*first) != r.nameOf(f):
			problems.Add(&problem.Problem{File: r.file, Row: f.row, Column: r.code, Value: code, Message: fmt.Sprintf(
				"%q has the same code as %q in row %d; choose a property that tells areas apart, "+
					"or keep one country with filter", r.nameOf(f), r.nameOf(*first), first.row)})
		case len(added) == 0:
			r.note(f.row, fmt.Sprintf("area %s repeats row %d", code, first.row), "left out")
		default:
			first.shape = append(first.shape, added...)
			r.note(f.row, fmt.Sprintf("area %s is also in row %d", code, first.row), "joined into one area, with the first row's properties")
		}
	}
	return kept, problems.Err()
}

func (r *boundaryReader) measure(areas *areajoin.Areas) error {
	bound, ok := areas.Extent()
	if !ok {
		return &problem.Problem{File: r.file, Message: "no feature has both a code and a polygon"}
	}
	projection, err := geo.NewEqualArea(bound)
	for i := 0; err == nil && i < len(areas.List); i++ {
		areas.List[i].Km2, err = projection.AreaKm2(areas.List[i].Shape)
	}
	if err != nil {
		return &problem.Problem{File: r.file, Message: err.Error()}
	}
	return nil
}
