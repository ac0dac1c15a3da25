package report

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"
)

// A place is an area or a province in a ranking.
type place struct {
	code, label string
	// rank is shared by places that cannot be told apart.
	rank             int
	farms            float64
	value, low, high float64
	reached          float64 // the chance that an outbreak reaches it
	outbreaks        int     // those that started there
	undecided        bool    // whether any of those is undecided
}

// A ranking is in the order of its places' lower limits.
type ranking []place

// The rankings, named as in the view agreement.
const perFarm, origin = "per_farm", "origin"

func (b *builder) readRankings() {
	b.areaLabels = map[string]string{}
	for i, area := range b.Areas.List {
		b.areaLabels[area.Code] = cmp.Or(b.Areas.Label(i), area.Code)
	}
	read := func(ranked, columns, view string) {
		var name, level string
		var p place
		b.Each(`SELECT scenario, level, place, rank, farms, low, high, `+columns+` FROM `+view+` ORDER BY position`, nil,
			[]any{&name, &level, &p.code, &p.rank, &p.farms, &p.low, &p.high, &p.value, &p.reached, &p.outbreaks, &p.undecided},
			func() {
				p.label = b.placeLabel(level, p.code)
				s, key := b.scenario(name), mapKey{level, ranked}
				s.rankings[key] = append(s.rankings[key], p)
			})
	}
	read(perFarm, "per_farm, probability, 0, false", "area_ranks")
	read(origin, "major_share, 0, outbreaks, undecided > 0", "origin_ranks")
}

func (b *builder) placeLabel(level, code string) string {
	if level == byArea {
		return cmp.Or(b.areaLabels[code], code)
	}
	return code
}

// sharing returns the places of one rank.
func (r ranking) sharing(rank int) ranking {
	return slices.DeleteFunc(slices.Clone(r), func(p place) bool { return p.rank != rank })
}

func (r ranking) anyAboveZero() bool {
	return slices.ContainsFunc(r, func(p place) bool { return p.value > 0 })
}

// first returns up to n places above zero. Those of one rank are in the alphabet's order, which suggests no other.
func (r ranking) first(n int) ranking {
	shown := slices.DeleteFunc(slices.Clone(r), func(p place) bool { return p.value == 0 })
	shown, alphabet := shown[:min(n, len(shown))], newAlphabet()
	slices.SortStableFunc(shown, func(x, y place) int {
		return cmp.Or(x.rank-y.rank, alphabet.CompareString(x.label, y.label))
	})
	return shown
}

func newAlphabet() *collate.Collator { return collate.New(language.Spanish) }

// someOf lists the first n names, in the alphabet's order, and counts the rest.
func (b *builder) someOf(names []string, n int) string {
	if len(names) == n+1 {
		n++
	}
	shown := slices.Clone(names[:min(n, len(names))])
	newAlphabet().SortStrings(shown)
	text := strings.Join(shown, ", ")
	if len(names) > n {
		text += b.Say(" and %d more", " y %d más", len(names)-n)
	}
	return text
}

// leaders names the place that leads a ranking, or those that share the lead.
func (b *builder) leaders(r ranking, level string) string {
	var names []string
	for _, p := range r.sharing(1) {
		names = append(names, p.label)
	}
	switch {
	case len(names) == 1:
		return names[0] + "."
	case len(names) == len(r):
		return b.Say("no clear place: the %d %s cannot be told apart.", "ningún lugar claro: las %d %s no se distinguen.",
			len(r), b.levelPlural(level))
	}
	return b.Say("%d %s that cannot be told apart: %s.", "%d %s que no se distinguen entre sí: %s.",
		len(names), b.levelPlural(level), b.someOf(names, 5))
}
