// Package areajoin finds the areas that a table's rows name, by code or by name.
package areajoin

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/table"
)

// Keys has the fields of ingest.AreaJoin, which explains them.
type Keys struct {
	Area         string
	JoinTo       string
	Parent       string
	ParentJoinTo string
	Aliases      map[string]string
	Filter       map[string][]string
	Skip         []string
}

// Check reports keys that are missing or that contradict one another.
func (j *Keys) Check() error {
	switch {
	case strings.TrimSpace(j.Area) == "":
		return errors.New("area cannot be empty")
	case (j.Parent == "") != (j.ParentJoinTo == ""):
		return errors.New("parent and parent_join_to go together: the table's column, and the area column that it matches")
	}
	return nil
}

// A Label is what a row says about where it is.
type Label struct{ Area, Parent string }

// A Match is the areas that a label stands for.
type Match struct {
	Areas     []int // positions in Areas.List
	Alias     string
	qualified bool   // the label has a code or a state beside the name
	Ambiguous string // why the label cannot be used, if so
}

// A Joiner joins the labels of one table to areas.
type Joiner struct {
	areas                *Areas
	aliases              map[string]string
	keys                 *Keys
	index, codes, parent areaIndex
	// names are the areas' own, or the values of the joined column if that is coarse.
	names areaIndex
	// Column is the area column that labels are looked up in.
	Column string
	// coarse is whether a label may stand for several areas.
	coarse    bool
	HasParent bool

	namedPlainly map[int]bool
	statesOnMap  map[string]bool
	byAnyValue   map[string][]int
}

// NewJoiner uses the labels to choose between codes and names, where the keys leave that open.
func NewJoiner(areas *Areas, spec *Keys, labels []Label) (*Joiner, error) {
	j := &Joiner{areas: areas, keys: spec, aliases: map[string]string{}, HasParent: spec.Parent != ""}
	for _, from := range slices.Sorted(maps.Keys(spec.Aliases)) {
		j.aliases[table.Fold(from)] = spec.Aliases[from]
	}
	codes, _ := areas.TextColumn("area")
	j.codes, j.Column = newAreaIndex(codes), cmp.Or(spec.JoinTo, "area")
	names, _ := areas.TextColumn("name")
	if j.names = newAreaIndex(names); spec.JoinTo == "" && j.fitting(j.names, labels) > j.fitting(j.codes, labels) {
		j.Column = "name"
	}
	values, err := areas.TextColumn(j.Column)
	if err != nil {
		return nil, fmt.Errorf("join_to: %w", err)
	}
	j.index, j.coarse = newAreaIndex(values), table.Fold(j.Column) != "area" && table.Fold(j.Column) != "name"
	if j.HasParent {
		if values, err = areas.TextColumn(spec.ParentJoinTo); err != nil {
			return nil, fmt.Errorf("parent_join_to: %w", err)
		}
		j.parent = newAreaIndex(values)
	}
	if j.coarse {
		j.names = j.index
	}
	j.learnStates(labels)
	return j, nil
}

func (j *Joiner) spelling(text string) string {
	if len(j.aliases) == 0 {
		return text
	}
	return cmp.Or(j.aliases[table.Fold(text)], text)
}

func (j *Joiner) fitting(index areaIndex, labels []Label) (n int) {
	for _, label := range labels {
		// An alias may give a code, whichever column is joined.
		if text := j.spelling(label.Area); index.find(text) != nil || text != label.Area && j.codes.find(text) != nil {
			n++
		}
	}
	return n
}

// Value returns what an area has in the joined column.
func (j *Joiner) Value(area int) string { return j.index.values[area] }

// WithinParent returns the areas that lie in a label's parent.
func (j *Joiner) WithinParent(label Label) []int {
	return j.parent.find(j.spelling(label.Parent))
}

// Match finds the areas that a label stands for.
func (j *Joiner) Match(label Label) Match {
	text := j.spelling(label.Area)
	m := Match{Areas: j.index.find(text)}
	if text != label.Area {
		m.Alias = table.Fold(label.Area)
		if m.Areas == nil && !j.coarse {
			m.Areas = j.codes.find(text)
		}
	} else if m.Areas == nil {
		m.Areas, m.qualified = j.findQualified(text), true
	}
	if j.HasParent && label.Parent != "" {
		within := j.WithinParent(label)
		m.Areas = slices.DeleteFunc(slices.Clone(m.Areas), func(i int) bool {
			_, found := slices.BinarySearch(within, i)
			return !found
		})
	}
	if len(m.Areas) > 1 && !j.coarse {
		return Match{Ambiguous: fmt.Sprintf("areas %s all have this name; tell them apart with parent and parent_join_to, or join by code",
			j.areas.ListCodes(m.Areas))}
	}
	return m
}

// Repairs describes the labels that were joined though they differ from the areas' own.
func (j *Joiner) Repairs(file string, labels []Label) (issues []problem.Issue) {
	seen, repadded, respelled, qualified := map[Label]bool{}, 0, 0, 0
	for _, label := range labels {
		if seen[label] {
			continue
		}
		seen[label] = true
		switch m := j.Match(label); {
		case len(m.Areas) == 0 || j.index.values[m.Areas[0]] == label.Area:
		case m.Alias != "":
			issues = append(issues, problem.Issue{File: file, Problem: fmt.Sprintf("%q has an alias", label.Area), Action: fmt.Sprintf("joined to %q", j.spelling(label.Area))})
		case m.qualified:
			qualified++
		case IsNumber(label.Area):
			repadded++
		default:
			respelled++
		}
	}
	note := func(what string, n int) {
		if n > 0 {
			issues = append(issues, problem.Issue{File: file, Problem: fmt.Sprintf("%s: %d", what, n), Action: "joined to those areas"})
		}
	}
	note("area codes that differ from the boundaries' only in leading zeros", repadded)
	note("area names that differ from the boundaries' only in case, accents or a footnote mark", respelled)
	note("area names that are written with a code or a state", qualified)
	return issues
}
