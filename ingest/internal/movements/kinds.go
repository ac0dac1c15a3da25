package movements

import (
	"fmt"
	"slices"

	"github.com/hato-epi/hato/ingest/internal/input"
	"github.com/hato-epi/hato/internal/problem"
)

// findKinds says what each holding is. What the project lists comes first, then the register's types, then purposes.
func (r *certificateReader) findKinds(register *Register) ([]HoldingKind, error) {
	kinds := make([]HoldingKind, len(r.holdings.names))
	for _, i := range r.areaHoldings {
		kinds[i] = AreaHolding
	}
	for _, t := range r.tables {
		if err := t.markTypes(kinds, register); err != nil {
			return nil, err
		}
	}
	for _, t := range r.tables {
		t.markListed(kinds, t.spec.Markets, MarketHolding, "markets")
		t.markListed(kinds, t.spec.Slaughterhouses, SlaughterHolding, "slaughterhouses")
	}
	if r.anyPurpose(forMarket) {
		r.findMarkets(kinds, register)
	}
	if r.anyPurpose(forSlaughter) {
		kinds = r.findSlaughterhouses(kinds)
	}
	return kinds, nil
}

func (t *movementTable) markListed(kinds []HoldingKind, ids []string, kind HoldingKind, key string) {
	for _, id := range ids {
		if i, found := t.holdings.find(id); found {
			kinds[i] = kind
		} else {
			t.note(fmt.Sprintf("%s lists %q, which no movement names", key, id), "ignored it")
		}
	}
}

// markTypes applies the types that any table lists, since a holding is the same place in all of them.
func (t *movementTable) markTypes(kinds []HoldingKind, register *Register) error {
	for _, name := range slices.Concat(t.spec.MarketTypes, t.spec.SlaughterhouseTypes) {
		if register == nil || !input.Lists(register.Types, name) {
			return &problem.Problem{File: t.spec.Path, Value: name, Message: "no farm of the [register] has this type: correct market_types or slaughterhouse_types"}
		}
	}
	if register == nil || t != t.tables[0] {
		return nil
	}
	lists := meaningLists{notAMovement: {}}
	for _, other := range t.tables {
		for m, list := range (meaningLists{forSlaughter: other.spec.SlaughterhouseTypes, forMarket: other.spec.MarketTypes}) {
			if list != nil {
				lists[m] = append(append([]string{}, lists[m]...), list...)
			}
		}
	}
	kindOfType := make([]HoldingKind, len(register.Types))
	for i, name := range register.Types {
		m, guessed := lists.meaningOf(name)
		kindOfType[i] = [...]HoldingKind{forSlaughter: SlaughterHolding, forMarket: MarketHolding, notAMovement: FarmHolding}[m]
		if guessed {
			t.note(fmt.Sprintf("the register has the type %q", name), [...]string{
				forSlaughter: "read as slaughterhouses, by the word; slaughterhouse_types overrides this",
				forMarket:    "read as markets, by the word; market_types overrides this",
			}[m])
		}
	}
	for farm, id := range register.IDs {
		if kind := kindOfType[register.Type[farm]]; kind != FarmHolding {
			if i, found := t.holdings.find(id); found {
				kinds[i] = kind
			}
		}
	}
	return nil
}

func (r *certificateReader) anyPurpose(m meaning) bool {
	return slices.ContainsFunc(r.tables, func(t *movementTable) bool {
		return slices.ContainsFunc(t.uses, func(use purposeUse) bool { return use.meaning == m && use.rows > 0 })
	})
}

// eachMovement visits the certificates that go from one holding to another.
func (r *certificateReader) eachMovement(visit func(*Certificate, meaning)) {
	for _, t := range r.tables {
		for i := t.first; i < t.end; i++ {
			if c := &r.list[i]; c.Origin != c.Destination {
				visit(c, t.uses[c.Purpose].meaning)
			}
		}
	}
}

// findMarkets marks the places that farms send animals to for market. The journey out of a market often has the same
// purpose as the journey in, so neither a market's buyers nor registered farms with animals are taken for markets.
func (r *certificateReader) findMarkets(kinds []HoldingKind, register *Register) {
	stocked, receives := make([]bool, len(kinds)), make([]bool, len(kinds))
	if register != nil {
		for farm, id := range register.IDs {
			if i, found := r.holdings.find(id); found {
				stocked[i] = register.Animals[farm] > 0
			}
		}
	}
	r.eachMovement(func(c *Certificate, m meaning) {
		if m == forMarket && kinds[c.Destination] == FarmHolding && !stocked[c.Destination] {
			receives[c.Destination] = true
		}
	})
	kept := problem.Tally{What: "farms that receive animals for market", Action: "kept it as a farm; list it in markets if it is one"}
	reported := make([]bool, len(kinds))
	r.eachMovement(func(c *Certificate, m meaning) {
		switch to := c.Destination; {
		case m != forMarket || kinds[to] != FarmHolding || receives[c.Origin] || kinds[c.Origin] == MarketHolding:
		case !stocked[to]:
			kinds[to] = MarketHolding
		case !reported[to]:
			reported[to] = true
			kept.Add(r.files.names[c.File], int(c.Row), 0, func() string {
				return fmt.Sprintf("holding %q receives animals for market, but has its own in the register", r.holdings.names[to])
			})
		}
	})
	r.issues = append(r.issues, kept.Issues()...)
}

// findSlaughterhouses ends every slaughter shipment at a dead end. A holding that also trades live animals gets
// a slaughterhouse beside it, so that one row cannot cut its other movements out of the network.
func (r *certificateReader) findSlaughterhouses(kinds []HoldingKind) []HoldingKind {
	trades := make([]bool, len(kinds))
	r.eachMovement(func(c *Certificate, m meaning) {
		trades[c.Origin] = true
		if m != forSlaughter {
			trades[c.Destination] = true
		}
	})
	split := problem.Tally{
		What:   "holdings that both slaughter and trade",
		Action: `ended those shipments at its id plus " (slaughter)"; list it in slaughterhouses if it is only that`,
	}
	beside := map[int32]int32{}
	r.eachMovement(func(c *Certificate, m meaning) {
		switch to := c.Destination; {
		case m != forSlaughter || kinds[to] == SlaughterHolding:
		case !trades[to] && kinds[to] == FarmHolding:
			kinds[to] = SlaughterHolding
		default:
			if _, found := beside[to]; !found {
				name := r.holdings.names[to] + " (slaughter)"
				for _, taken := r.holdings.find(name); taken; _, taken = r.holdings.find(name) {
					name += "+"
				}
				beside[to], kinds = r.holdings.index(name), append(kinds, SlaughterHolding)
				split.Add(r.files.names[c.File], int(c.Row), 0, func() string {
					return fmt.Sprintf("holding %q receives animals for slaughter, and has other movements too", r.holdings.names[to])
				})
			}
			c.Destination = beside[to]
		}
	})
	r.issues = append(r.issues, split.Issues()...)
	return kinds
}
