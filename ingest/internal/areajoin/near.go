package areajoin

import (
	"slices"
	"strings"
	"unicode"

	"github.com/hato-epi/hato/internal/table"
	"github.com/hato-epi/hato/internal/tomlx"
)

// mostComparisons bounds the search for near names, which compares each label with each area, to about half a second.
const mostComparisons = 1_000_000

// A Speller finds the area that a label may be a misspelling of, among those that have no row.
type Speller struct {
	joiner   *Joiner
	free     []freeName
	compared int
}

type freeName struct {
	area  int
	words string
}

// NewSpeller takes which areas have a row already.
func (j *Joiner) NewSpeller(hasRow func(area int) bool) *Speller {
	s, seen := &Speller{joiner: j}, map[string]bool{}
	for area, name := range j.names.values {
		if !hasRow(area) && name != "" && (!j.coarse || !seen[name]) {
			s.free, seen[name] = append(s.free, freeName{area, plainWords(name)}), true
		}
	}
	return s
}

// plainWords folds a name and drops its punctuation. It has a space at each end, so that whole words can be sought.
func plainWords(name string) string {
	words := strings.FieldsFunc(table.Fold(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return " " + strings.Join(words, " ") + " "
}

// AllHaveRows reports whether no area is left for a label to stand for.
func (s *Speller) AllHaveRows() bool { return len(s.free) == 0 }

// Near returns the area whose name differs least from the label: by a few letters, or else by whole words.
// Names with other digits are never near, since a code that differs by one digit is another place.
func (s *Speller) Near(label Label) (area int, found bool) {
	if IsNumber(label.Area) || label.Area == "" || s.compared > mostComparisons {
		return 0, false
	}
	s.compared += len(s.free)
	words, within := plainWords(label.Area), s.joiner.WithinParent(label)
	bare, _ := splitState(label.Area)
	_, bare = splitCode(bare)
	bare = plainWords(bare)
	mostEdits := max(1, (len(bare)-1)/3)
	least := mostEdits + 2
	for _, name := range s.free {
		if _, inParent := slices.BinarySearch(within, name.area); within != nil && !inParent {
			continue
		}
		edits := least
		if gap := len(name.words) - len(bare); max(gap, -gap) <= mostEdits {
			n := tomlx.Edits(bare, name.words)
			sameStart := n <= max(1, (len(bare)-2)/4) || bare[1] == name.words[1] // or North would be near South
			if n <= mostEdits && sameStart && digitsOf(bare) == digitsOf(name.words) {
				edits = n
			}
		}
		if strings.Contains(words, name.words) || strings.Contains(name.words, bare) {
			edits = min(edits, mostEdits+1)
		}
		if edits < least {
			area, found, least = name.area, true, edits
		}
	}
	return area, found
}

func digitsOf(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return r
		}
		return -1
	}, text)
}
