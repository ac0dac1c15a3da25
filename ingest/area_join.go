package ingest

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/table"
)

// An AreaJoin says which rows of a table to read, and how they find their areas.
type AreaJoin struct {
	// Area is the table's column of codes or names.
	Area string `toml:"area,required"`
	// JoinTo is the area column that holds them: by default the code or the name, whichever fits more rows.
	JoinTo string `toml:"join_to"`
	// Parent is the table's column that tells namesakes apart, and ParentJoinTo the area column that it matches.
	Parent       string `toml:"parent"`
	ParentJoinTo string `toml:"parent_join_to"`
	// Aliases maps the table's spelling to the areas'.
	Aliases map[string]string `toml:"aliases"`
	// Filter keeps the rows that have one of the listed values in each of its columns.
	Filter map[string][]string `toml:"filter"`
	// Skip lists values of Area whose rows are left out.
	Skip []string `toml:"skip"`
}

func (j *AreaJoin) check() error {
	switch {
	case strings.TrimSpace(j.Area) == "":
		return errors.New("area cannot be empty")
	case (j.Parent == "") != (j.ParentJoinTo == ""):
		return errors.New("parent and parent_join_to go together: the table's column, and the area column that it matches")
	}
	return nil
}

// An areaLabel is what a row says about where it is.
type areaLabel struct{ area, parent string }

// An areaMatch is the areas that a label stands for.
type areaMatch struct {
	areas     []int // positions in Areas.List
	alias     string
	ambiguous string // why the label cannot be used, if so
}

// An areaIndex finds areas by their values in one column.
type areaIndex struct {
	values   []string
	folded   map[string][]int
	unpadded map[string][]int // numeric values, without their leading zeros
}

func newAreaIndex(values []string) areaIndex {
	x := areaIndex{values, map[string][]int{}, map[string][]int{}}
	for i, value := range values {
		if key := table.Fold(value); key != "" {
			x.folded[key] = append(x.folded[key], i)
		}
		if short := strings.TrimLeft(value, "0"); isAreaNumber(short) {
			x.unpadded[short] = append(x.unpadded[short], i)
		}
	}
	return x
}

func isAreaNumber(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// areaFootnote is a mark such as "1/", "(a)" or "*" after a name, or the decimals of a code saved as 5001.0.
var areaFootnote = regexp.MustCompile(`(\s*[*¹²³†]+|\s+\w{1,2}/|\s*\(\w\)|\.0+)$`)

func (x areaIndex) find(value string) []int {
	for _, text := range []string{value, areaFootnote.ReplaceAllString(value, "")} {
		if found := x.folded[table.Fold(text)]; found != nil {
			return found
		}
		found := x.unpadded[strings.TrimLeft(text, "0")]
		if found != nil && !slices.ContainsFunc(found, func(i int) bool { return x.values[i] != x.values[found[0]] }) {
			return found
		}
	}
	return nil
}

// An areaJoiner joins the labels of one table to areas.
type areaJoiner struct {
	areas                *Areas
	aliases              map[string]string
	index, codes, parent areaIndex
	column               string
	// coarse is whether a label may stand for several areas.
	coarse, hasParent bool
}

func newAreaJoiner(areas *Areas, spec *AreaJoin, labels []areaLabel) (*areaJoiner, error) {
	j := &areaJoiner{areas: areas, aliases: map[string]string{}, hasParent: spec.Parent != ""}
	for _, from := range slices.Sorted(maps.Keys(spec.Aliases)) {
		j.aliases[table.Fold(from)] = spec.Aliases[from]
	}
	codes, _ := areas.textColumn("area")
	j.codes, j.column = newAreaIndex(codes), cmp.Or(spec.JoinTo, "area")
	if spec.JoinTo == "" {
		names, _ := areas.textColumn("name")
		if j.fitting(newAreaIndex(names), labels) > j.fitting(j.codes, labels) {
			j.column = "name"
		}
	}
	values, err := areas.textColumn(j.column)
	if err != nil {
		return nil, fmt.Errorf("join_to: %w", err)
	}
	j.index, j.coarse = newAreaIndex(values), table.Fold(j.column) != "area" && table.Fold(j.column) != "name"
	if j.hasParent {
		if values, err = areas.textColumn(spec.ParentJoinTo); err != nil {
			return nil, fmt.Errorf("parent_join_to: %w", err)
		}
		j.parent = newAreaIndex(values)
	}
	return j, nil
}

func (j *areaJoiner) spelling(text string) string { return cmp.Or(j.aliases[table.Fold(text)], text) }

func (j *areaJoiner) fitting(index areaIndex, labels []areaLabel) (n int) {
	for _, label := range labels {
		if index.find(j.spelling(label.area)) != nil {
			n++
		}
	}
	return n
}

func (j *areaJoiner) withinParent(label areaLabel) []int {
	return j.parent.find(j.spelling(label.parent))
}

func (j *areaJoiner) match(label areaLabel) areaMatch {
	text := j.spelling(label.area)
	m := areaMatch{areas: j.index.find(text)}
	if text != label.area {
		m.alias = table.Fold(label.area)
		if m.areas == nil && !j.coarse {
			m.areas = j.codes.find(text)
		}
	}
	if j.hasParent && label.parent != "" {
		within := j.withinParent(label)
		m.areas = slices.DeleteFunc(slices.Clone(m.areas), func(i int) bool { return !slices.Contains(within, i) })
	}
	if len(m.areas) > 1 && !j.coarse {
		return areaMatch{ambiguous: fmt.Sprintf("areas %s all have this name; tell them apart with parent and parent_join_to, or join by code",
			j.areas.listCodes(m.areas))}
	}
	return m
}

// repairs describes the labels that were joined though they differ from the areas' own.
func (j *areaJoiner) repairs(file string, labels []areaLabel) (issues []Issue) {
	seen, repadded, respelled := map[areaLabel]bool{}, 0, 0
	for _, label := range labels {
		if seen[label] {
			continue
		}
		seen[label] = true
		switch m := j.match(label); {
		case len(m.areas) == 0 || j.index.values[m.areas[0]] == label.area:
		case m.alias != "":
			issues = append(issues, Issue{File: file, Problem: fmt.Sprintf("%q has an alias", label.area), Action: fmt.Sprintf("joined to %q", j.spelling(label.area))})
		case isAreaNumber(label.area):
			repadded++
		default:
			respelled++
		}
	}
	note := func(what string, n int) {
		if n > 0 {
			issues = append(issues, Issue{File: file, Problem: fmt.Sprintf("%s: %d", what, n), Action: "joined to those areas"})
		}
	}
	note("area codes that differ from the boundaries' only in leading zeros", repadded)
	note("area names that differ from the boundaries' only in case, accents or a footnote mark", respelled)
	return issues
}
