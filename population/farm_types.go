package population

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/tomlx"
)

const (
	mixedType = "mixed"
	// dominantShare is the share of a farm's head that names it after a species when no rule fits.
	dominantShare = 0.8
)

// assignTypes sets p.Types and every farm's Type from its herds: that of the first rule that fits, or else the species
// that has 80% of the head, or else "mixed". A farm for which given returns a name takes it instead; given may be nil.
// A herd of no animals makes an empty farm take its species' name.
func assignTypes(p *Population, rules []ingest.TypeRule, given func(farm int) string) {
	typer := newFarmTyper(p, rules)
	var names []string
	index := map[string]uint16{}
	last, lastType, next := "", uint16(0), 0
	for farm := range p.Farms {
		first := next
		for next < len(p.Herds) && int(p.Herds[next].Farm) == farm {
			next++
		}
		name := ""
		if given != nil {
			name = given(farm)
		}
		if name == "" {
			name = typer.typeOf(p.Herds[first:next])
		}
		if name != last {
			if _, known := index[name]; !known {
				index[name], names = uint16(len(names)), append(names, name)
			}
			last, lastType = name, index[name]
		}
		p.Farms[farm].Type = lastType
	}
	p.Types = slices.Sorted(slices.Values(names))
	sorted := make([]uint16, len(names))
	for i, name := range names {
		sorted[i] = indexOf(p.Types, name)
	}
	for i := range p.Farms {
		p.Farms[i].Type = sorted[p.Farms[i].Type]
	}
}

// CheckTypeRules refuses a misspelt species or category, whose rule would otherwise fit no farm in silence.
func (p *Population) CheckTypeRules(rules []ingest.TypeRule, file string) error {
	var problems []error
	check := func(rule, kind string, named, known []string) {
		for _, name := range named {
			if !slices.Contains(known, name) {
				message := fmt.Sprintf("population.type %q: no herd has the %s %q", rule, kind, name)
				if nearest := tomlx.Nearest(name, known); nearest != "" {
					message += fmt.Sprintf("; did you mean %q?", nearest)
				}
				problems = append(problems, &ingest.Problem{File: file, Message: message})
			}
		}
	}
	for _, rule := range rules {
		check(rule.Name, "species", rule.Species, p.Species)
		check(rule.Name, "category", rule.Categories, p.Categories)
	}
	return errors.Join(problems...)
}

type farmTyper struct {
	species []string
	rules   []typeRule
	head    []int64 // by species, of the farm in hand
}

type typeRule struct {
	ingest.TypeRule
	species, categories []bool // which herds the rule counts
}

func newFarmTyper(p *Population, rules []ingest.TypeRule) *farmTyper {
	among := func(all, chosen []string) []bool {
		counted := make([]bool, len(all))
		for i, name := range all {
			counted[i] = len(chosen) == 0 || slices.Contains(chosen, name)
		}
		return counted
	}
	t := &farmTyper{species: p.Species, head: make([]int64, len(p.Species))}
	for _, rule := range rules {
		t.rules = append(t.rules, typeRule{rule, among(p.Species, rule.Species), among(p.Categories, rule.Categories)})
	}
	return t
}

func (t *farmTyper) typeOf(herds []Herd) string {
	var total int64
	for _, h := range herds {
		total += int64(h.Animals)
	}
	for i := range t.rules {
		if t.rules[i].fits(herds, total) {
			return t.rules[i].Name
		}
	}
	if len(herds) == 0 {
		return "empty"
	}
	for _, h := range herds {
		t.head[h.Species] = 0
	}
	for _, h := range herds {
		if t.head[h.Species] += int64(h.Animals); hasShare(t.head[h.Species], total, dominantShare) {
			return t.species[h.Species]
		}
	}
	return mixedType
}

func (r *typeRule) fits(herds []Herd, total int64) bool {
	var head int64
	for _, h := range herds {
		if r.species[h.Species] && r.categories[h.Category] {
			head += int64(h.Animals)
		}
	}
	if head == 0 && len(r.Species)+len(r.Categories) > 0 {
		return false
	}
	return head >= int64(r.MinHead) && (r.MaxHead == nil || head <= int64(*r.MaxHead)) && hasShare(head, total, r.MinShare)
}

// hasShare divides rather than multiplies, so that 7 head of 100 have a share of 0.07.
func hasShare(head, total int64, share float64) bool {
	return total == 0 || float64(head)/float64(total) >= share
}
