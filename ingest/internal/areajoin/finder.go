package areajoin

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/problem"
)

// A Finder joins labels one at a time, where each may be a code or a name.
type Finder struct {
	areas   *Areas
	indexes []areaIndex
	coarse  bool      // whether a label may stand for several areas
	joined  [][]Label // by index, since the last call of Repairs
}

// NewFinder looks labels up in a column of text or, if that is "", in the codes and then the names.
// With nil areas, every label is taken as a code.
func NewFinder(areas *Areas, column string) (*Finder, error) {
	f := &Finder{areas: areas, coarse: column != ""}
	if areas == nil {
		return f, nil
	}
	codes, _ := areas.TextColumn("area")
	names, _ := areas.TextColumn("name")
	columns := [][]string{codes, names}
	if f.coarse {
		at := slices.IndexFunc(areas.Columns, func(c Column) bool {
			return strings.EqualFold(c.Name, column) && c.Text != nil
		})
		if at < 0 {
			return nil, fmt.Errorf("the areas have no column of text %q; name one of the areas view", column)
		}
		columns = [][]string{areas.Columns[at].Text}
	}
	for _, values := range columns {
		index := newAreaIndex(values)
		index.anyPadding = true
		f.indexes, f.joined = append(f.indexes, index), append(f.joined, nil)
	}
	return f, nil
}

// Codes returns the codes of the areas that a label stands for. An empty label stands for none.
func (f *Finder) Codes(label string) (codes []string, err error) {
	if label == "" {
		return nil, nil
	}
	if f.areas == nil {
		return []string{label}, nil
	}
	found, which := findArea(label, f.indexes...)
	for _, i := range found {
		codes = append(codes, f.areas.List[i].Code)
	}
	switch {
	case len(codes) == 0:
		return nil, errors.New("there is no such area; set join_to to the column of the areas view that has it")
	case len(codes) > 1 && !f.coarse:
		return nil, fmt.Errorf("this may be any of the areas %q; name a column of codes, or set join_to", codes)
	}
	f.joined[which] = append(f.joined[which], Label{Area: label})
	return codes, nil
}

// Repairs describes the labels, joined since it was last called, that differ from the areas' own.
func (f *Finder) Repairs(file string) (issues []problem.Issue) {
	for i, index := range f.indexes {
		joiner := Joiner{areas: f.areas, index: index, coarse: f.coarse}
		issues, f.joined[i] = append(issues, joiner.Repairs(file, f.joined[i])...), nil
	}
	return issues
}
