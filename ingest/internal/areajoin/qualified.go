package areajoin

import (
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/table"
)

// splitState takes "Alder (ZZ)", "Alder - ZZ", "Alder, ZZ" or "Alder/ZZ" apart. The state is folded, or "" if none.
func splitState(label string) (name, state string) {
	if at := strings.LastIndex(label, "("); at > 0 && strings.HasSuffix(label, ")") {
		return strings.TrimSpace(label[:at]), table.Fold(label[at+1 : len(label)-1])
	}
	for _, mark := range []string{" - ", " – ", ",", "/"} {
		if at := strings.LastIndex(label, mark); at > 0 {
			return strings.TrimSpace(label[:at]), table.Fold(label[at+len(mark):])
		}
	}
	return label, ""
}

// splitCode takes "05001 Alder" or "05001 - Alder" apart. The code is "" if the first word has no digit.
func splitCode(label string) (code, name string) {
	at := strings.IndexAny(label, " -:")
	if at < 0 || !strings.ContainsAny(label[:at], "0123456789") {
		return "", label
	}
	return strings.TrimSuffix(label[:at], "."), strings.TrimLeft(label[at:], " -–:")
}

// findQualified finds the area of a name that is written with its code or its state.
// An area that another label names plainly is never found, since the longer label is then a part or a namesake.
func (j *Joiner) findQualified(label string) []int {
	found := j.findByCodeAndName(label)
	if name, state := splitState(label); found == nil && state != "" {
		found = slices.DeleteFunc(slices.Clone(j.names.find(name)), func(area int) bool { return !j.liesIn(area, state) })
	}
	namedPlainly := func(area int) bool { return j.namedPlainly[area] }
	if len(found) == 0 || slices.ContainsFunc(found, namedPlainly) || j.names.find(label) != nil {
		return nil
	}
	return found
}

// findByCodeAndName needs both to agree, unless the boundaries have no names.
func (j *Joiner) findByCodeAndName(label string) []int {
	code, name := splitCode(label)
	if code == "" {
		return nil
	}
	found := j.codes.find(code)
	if j.coarse {
		found = j.index.find(code)
		if found == nil {
			found = j.index.find(name)
		}
		return found
	}
	if len(found) != 1 {
		return nil
	}
	bare, _ := splitState(name)
	area := j.areas.List[found[0]]
	if own := table.Fold(area.Name); area.Name == code || own == table.Fold(name) || own == table.Fold(bare) {
		return found
	}
	return nil
}

// liesIn goes by the areas' columns where they know the state, and otherwise by the table's other labels.
func (j *Joiner) liesIn(area int, state string) bool {
	if known := j.HavingValue(state); known != nil {
		_, found := slices.BinarySearch(known, area)
		return found
	}
	return j.statesOnMap[state] || slices.Contains(j.codes.lookUp(state), area)
}

// HavingValue returns, in order, the areas that have a value in any column of text, such as a province's name.
func (j *Joiner) HavingValue(value string) []int {
	if j.byAnyValue == nil {
		j.byAnyValue = map[string][]int{}
		for area := range j.areas.List {
			for _, column := range j.areas.Columns {
				if column.Text != nil && column.Text[area] != "" {
					key := table.Fold(column.Text[area])
					j.byAnyValue[key] = append(j.byAnyValue[key], area)
				}
			}
		}
	}
	return j.byAnyValue[table.Fold(value)]
}

// learnStates finds which of the labels' states the map covers: those where most names are the names of areas.
// So a namesake in a state beyond the map is not joined, nor is a lone "Alder (rural)" among plain names.
func (j *Joiner) learnStates(labels []Label) {
	j.namedPlainly, j.statesOnMap = map[int]bool{}, map[string]bool{}
	seen, named, found := map[string]bool{}, map[string]int{}, map[string]int{}
	plain, withState, allFound := 0, 0, true
	for _, label := range labels {
		if seen[label.Area] {
			continue
		}
		seen[label.Area] = true
		if areas := j.index.find(j.spelling(label.Area)); areas != nil {
			for _, area := range areas {
				j.namedPlainly[area] = len(areas) == 1 || j.coarse
			}
			plain++
		} else if name, state := splitState(label.Area); state != "" {
			withState++
			named[state]++
			if j.names.find(name) != nil {
				found[state]++
			} else {
				allFound = false
			}
		}
	}
	for state, n := range found {
		j.statesOnMap[state] = withState > plain && 2*n > named[state] && (n > 1 || allFound)
	}
}
