package population

import (
	"fmt"
	"slices"
	"strings"
)

// knownSpecies returns the register's species in the census's spelling, and refuses a register that shares none with it.
func (b *builder) knownSpecies() ([]string, error) {
	var counted []string
	for _, s := range slices.Concat(b.stocks...) {
		counted = withName(counted, s.species)
	}
	names, shared := slices.Clone(b.Known.Species), false
	for i, name := range names {
		if j := slices.IndexFunc(counted, func(c string) bool { return strings.EqualFold(c, name) }); j >= 0 {
			names[i], shared = counted[j], true
		} else {
			b.note(fmt.Sprintf("the register has %q, but the census has only %s", name, strings.Join(counted, ", ")), "kept those herds, in addition to the census's")
		}
	}
	if !shared {
		return nil, b.refuse("the register has %s and the census %s, so topping up would count animals twice; give the species the same names",
			strings.Join(names, ", "), strings.Join(counted, ", "))
	}
	return names, nil
}

// takeKnown puts the register's farms first in the population, and takes what they hold from the stocks.
func (b *builder) takeKnown() error {
	known, p := b.Known, b.population
	species, err := b.knownSpecies()
	if err != nil {
		return err
	}
	b.speciesOfKnown, p.Initial = species, known.Initial
	for _, name := range species {
		p.Species = withName(p.Species, name)
	}
	for _, name := range known.Categories {
		p.Categories = withName(p.Categories, name)
	}
	herds, onFarm := map[*stock][]int64{}, map[*stock]int32{}
	for _, h := range known.Herds {
		area := known.Farms[h.Farm].Area
		if area == NoArea || h.Animals == 0 {
			continue
		}
		i, found := slices.BinarySearchFunc(b.stocks[area], species[h.Species], bySpecies)
		if !found {
			b.stocks[area] = slices.Insert(b.stocks[area], i, &stock{file: b.File, area: b.Areas.List[area].Code, species: species[h.Species], counted: true})
		}
		s := b.stocks[area][i]
		if len(herds[s]) == 0 || onFarm[s] != h.Farm {
			herds[s], onFarm[s] = append(herds[s], 0), h.Farm
		}
		herds[s][len(herds[s])-1] += int64(h.Animals)
		if c := slices.IndexFunc(s.categories, func(c category) bool { return c.name == known.Categories[h.Category] }); c >= 0 {
			s.categories[c].head = max(0, s.categories[c].head-int64(h.Animals))
		}
	}
	for _, s := range slices.Concat(b.stocks...) {
		if len(herds[s]) > 0 {
			s.subtract(herds[s])
		}
	}
	for _, farm := range known.Farms {
		if farm.Area != NoArea {
			b.knownInAreas++
		}
	}
	return nil
}

// subtract leaves the stock with what the census counts beyond the registered herds.
func (s *stock) subtract(herds []int64) {
	head, farms := sum(herds), int64(len(herds))
	if head > s.head {
		s.note(fmt.Sprintf("the register has %d head, above the census's %d", head, s.head), "kept the register; added no farms")
	} else if head == s.head && farms < s.farms {
		s.note(fmt.Sprintf("the register has all the census's head on %d of its %d farms", farms, s.farms), "kept the register; added no farms")
	}
	if s.counted && farms > s.farms {
		s.note(fmt.Sprintf("the register has %d farms, above the census's %d", farms, s.farms), "kept the register")
	}
	for _, size := range herds {
		if i := slices.IndexFunc(s.classes, func(c sizeClass) bool { return c.minHead <= size && size <= c.maxHead }); i >= 0 {
			s.classes[i].farms = max(0, s.classes[i].farms-1)
		}
	}
	byCategory := make([]int64, len(s.categories))
	for i, c := range s.categories {
		byCategory[i] = c.head
	}
	s.head, s.farms, s.toppedUp = max(0, s.head-head), max(0, s.farms-farms), true
	if claimed := sum(byCategory); claimed > 0 {
		// Registered animals of no category are assumed to have the census's mix.
		for i, part := range scaleTo(min(claimed, s.head), byCategory) {
			s.categories[i].head = part
		}
	}
	if s.head == 0 {
		s.farms, s.classes = 0, nil
	}
}

// copyKnownHerds fills the start of the population's herds.
func (b *builder) copyKnownHerds() {
	p := b.population
	for i, h := range b.Known.Herds {
		h.Species, h.Category = indexOf(p.Species, b.speciesOfKnown[h.Species]), indexOf(p.Categories, b.Known.Categories[h.Category])
		p.Herds[i] = h
	}
}

// knownType returns a registered farm's type, spelt as the census does if it is a species' name.
func (b *builder) knownType(farm int) string {
	name := b.Known.Types[b.Known.Farms[farm].Type]
	if i := slices.Index(b.Known.Species, name); i >= 0 {
		return b.speciesOfKnown[i]
	}
	return name
}
