package draft

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/internal/register"
	"github.com/hato-epi/hato/internal/table"
	"github.com/hato-epi/hato/internal/words"
)

// A herd is the columns that count one species. A column is -1 where there is none.
type herd struct {
	species     string
	head, farms int
	classes     []sizeClass
	categories  []int
	// evidence is for head. Without that column, it lists those that could be it.
	evidence, speciesEvidence, classEvidence string
}

type sizeClass struct{ column, low, high int }

func (s sizeClass) label() string {
	if s.high == 0 {
		return fmt.Sprint(s.low, "+")
	}
	return fmt.Sprint(s.low, "-", s.high)
}

// spared species do not catch foot-and-mouth disease.
var spared = []string{"poultry", "horses"}

// newCensus returns nil for a table that does not join, or counts no animals.
func newCensus(s *sheet, j *join) *census {
	isCensus := vocabulary("censo census poblacion populacao population inventario inventory existencia* efetivo rebanho")
	if title := strings.Join(s.titles, " "); j == nil || notHeadWords.in(title) && !isCensus.in(title) {
		return nil
	}
	c := &census{sheet: s, join: j, speciesColumn: -1}
	var counts []int
	for column, heading := range s.header {
		if column != j.column && s.isNumeric(column) && !notHeadWords.in(heading) && !codeWords.in(heading) && !vocabulary("year ano anio periodo period").has(slug(heading)) {
			counts = append(counts, column)
		}
	}
	if c.findSpeciesColumn(); c.speciesColumn < 0 {
		c.findWideHerds(counts)
	}
	if c.herds == nil {
		h := &herd{}
		for _, text := range append(slices.Clone(s.titles), s.name, filepath.Base(s.file)) {
			if h.species == "" {
				h.species, h.speciesEvidence = register.SpeciesIn(text), "it is named in: "+text
			}
		}
		named := h.species != "" || c.speciesColumn >= 0
		if !c.findHead(h, slices.DeleteFunc(slices.Clone(counts), func(column int) bool {
			heading := s.header[column]
			return !isPlainCount(heading) && (!named || yearOf(heading) == 0 && len(counts) > 1)
		})) || !named && !vocabulary("head heads animal* cabeza* cabeca* livestock ganado").in(strings.Join(append(s.titles, s.header...), " ")) {
			return nil
		}
		c.herds = []*herd{h}
	}
	for _, h := range c.herds {
		c.findFarms(h, counts)
		c.findCategories(h, counts)
	}
	return c
}

func (c *census) findSpeciesColumn() {
	for column := range c.header {
		values := distinct(c.column(column))
		var names, spellings []string
		// The shortest spelling is the whole species, and a longer one a part of it.
		slices.SortStableFunc(values, func(a, b string) int { return extraWords(a) - extraWords(b) })
		for _, value := range values {
			if name := register.SpeciesIn(value); name != "" && !slices.Contains(names, name) {
				names, spellings = append(names, name), append(spellings, value)
			}
		}
		if column == c.join.column || len(names) == 0 || len(values) > 5*len(names)+1 {
			continue
		}
		c.speciesColumn = column
		for i, name := range names {
			if c.keeps(name, names) {
				c.speciesNames, c.spellings = append(c.speciesNames, name), append(c.spellings, spellings[i])
			}
		}
		return
	}
}

// keeps leaves the spared species out, unless the table has no others.
func (c *census) keeps(species string, all []string) bool {
	if slices.Contains(spared, species) && slices.ContainsFunc(all, func(other string) bool { return !slices.Contains(spared, other) }) {
		c.others = append(c.others, species)
		return false
	}
	return true
}

// extraWords counts the words of a heading that say neither a species nor that it is counted.
func extraWords(heading string) (extra int) {
	for _, word := range wordsOf(heading) {
		// A lone letter or digit after a year is a footnote mark, as in "2024 P".
		if yearOf(heading) == 0 && register.SpeciesIn(word) == "" && !headWords.has(word) && !vocabulary("de del da do of en in ganado live").has(word) &&
			yearOf(word) == 0 && table.ScaleIn(heading) == 0 {
			extra++
		}
	}
	return extra
}

func isPlainCount(heading string) bool {
	return headWords.in(heading) && extraWords(strings.ReplaceAll(table.Fold(heading), "obs_", "")) == 0
}

func (c *census) findWideHerds(counts []int) {
	var names []string
	columns := map[string][]int{}
	for _, column := range counts {
		if name := register.SpeciesIn(c.header[column]); name != "" && !farmWords.in(c.header[column]) {
			names, columns[name] = words.AppendNew(names, []string{name}), append(columns[name], column)
		}
	}
	for _, name := range names {
		candidates := columns[name]
		if len(names) == 1 { // a bare "total" is then this species' too
			candidates = slices.DeleteFunc(slices.Clone(counts), func(column int) bool {
				return !slices.Contains(columns[name], column) && !isPlainCount(c.header[column])
			})
		}
		if h := (&herd{species: name}); c.keeps(name, names) && c.findHead(h, candidates) {
			c.herds = append(c.herds, h)
		}
	}
}

// findHead chooses the column that counts all of a species, or leaves it open. It is false if none could.
func (c *census) findHead(h *herd, candidates []int) bool {
	latest := func(column int) (year int) {
		for _, word := range wordsOf(c.header[column]) {
			year = max(year, yearOf(word))
		}
		return year
	}
	// The lowest comes first: a whole species, the latest year, a heading that says total, one that names the species.
	order := func(a, b int) int {
		x, y := c.header[a], c.header[b]
		return cmp.Or(cmp.Compare(point(extraWords(x) > 0), point(extraWords(y) > 0)), latest(b)-latest(a),
			cmp.Compare(point(vocabulary("total").in(y)), point(vocabulary("total").in(x))))
	}
	slices.SortStableFunc(candidates, order)
	if len(candidates) == 0 {
		return false
	}
	h.head, h.evidence = candidates[0], "by its name"
	switch isSum := len(candidates) > 2 && c.addsUp(candidates[1:], h.head) > 0; {
	case isSum:
		h.evidence = "the other columns of this species add up to it"
	case len(candidates) > 1 && order(candidates[0], candidates[1]) == 0 || extraWords(c.header[h.head]) > 0 && !headWords.in(c.header[h.head]):
		var names []string
		for _, column := range candidates {
			names = append(names, c.nameOf(column))
		}
		h.head, h.evidence = -1, some(names)
	case len(candidates) > 1 && latest(h.head) > latest(candidates[1]):
		h.evidence = "the latest year"
	}
	return true
}

func (c *census) findFarms(h *herd, counts []int) {
	h.farms = -1
	var classes []sizeClass
	var parts []int
	saysFarms := true
	for _, column := range counts {
		heading := c.header[column]
		species := register.SpeciesIn(heading)
		if column == h.head || species != h.species && (species != "" || len(c.herds)+len(c.others) > 1 && c.speciesColumn < 0) {
			continue
		}
		if low, high, found := sizeClassOf(heading); found && yearOf(heading) == 0 && (farmWords.in(heading) || species == "" && !headWords.in(heading)) {
			classes, parts, saysFarms = append(classes, sizeClass{column, low, high}), append(parts, column), saysFarms && farmWords.in(heading)
		} else if farmWords.in(heading) && (h.farms < 0 || extraWords(heading) < extraWords(c.header[h.farms])) {
			h.farms = column
		}
	}
	slices.SortFunc(classes, func(a, b sizeClass) int { return a.low - b.low })
	for i := 1; i < len(classes); i++ {
		if classes[i-1].high == 0 || classes[i].low > classes[i-1].high+1 || classes[i].high != 0 && classes[i].high <= classes[i-1].high {
			return
		}
		classes[i].low = classes[i-1].high + 1 // "1 to 50" and "50 to 100" share a limit
	}
	switch {
	case len(classes) < 2:
	case h.farms >= 0 && c.addsUp(parts, h.farms) > 0:
		h.classes, h.classEvidence = classes, words.Sprintf("the classes add up to the farms in %d rows", c.addsUp(parts, h.farms))
	case h.farms < 0 && saysFarms:
		h.classes, h.classEvidence = classes, "by its name"
	}
}

// findCategories looks for a run of columns that adds up to the head.
func (c *census) findCategories(h *herd, counts []int) {
	const mostColumns = 60
	if h.head < 0 || len(counts) > mostColumns {
		return
	}
	parts := slices.DeleteFunc(slices.Clone(counts), func(column int) bool {
		heading := c.header[column]
		return column == h.head || farmWords.in(heading) || yearOf(heading) > 0 || !slices.Contains([]string{"", h.species}, register.SpeciesIn(heading))
	})
	for length := len(parts); length >= 2; length-- {
		for first := 0; first+length <= len(parts); first++ {
			run := parts[first : first+length]
			var names []string
			for _, column := range run {
				names = append(names, slug(c.header[column]))
			}
			if len(distinct(names)) == length && c.addsUp(run, h.head) > 0 {
				h.categories = run
				return
			}
		}
	}
}
