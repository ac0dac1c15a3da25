package network

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hato-epi/hato/ingest"
)

// An owner who ships from two areas has a farm in each.
type ownerInArea struct{ owner, area int32 }

// An owner is known by its largest shipment of each species, the very largest first.
type owner []ingest.Certificate

// settleOwners gives each named sender one farm for all its shipments. The largest senders choose first.
func (a *assigner) settleOwners() {
	owners := a.listOwners()
	slices.SortStableFunc(owners, func(x, y owner) int { return cmp.Compare(y[0].Animals, x[0].Animals) })
	a.farmOfOwner = make(map[ownerInArea]int32, len(owners))
	taken := make([]bool, len(a.stock.farms.Farms))
	for _, o := range owners {
		farm := a.farmFor(o, taken)
		a.farmOfOwner[ownerInArea{o[0].Owner, o[0].Origin}] = farm
		if farm != NoFarm {
			taken[farm] = true
		}
	}
}

func (a *assigner) listOwners() (owners []owner) {
	indexOf := map[ownerInArea]int{}
	for _, c := range a.records.List {
		if !a.isArea(c.Origin) || len(a.records.Owners) == 0 || a.records.Owners[c.Owner] == "" {
			continue
		}
		if c.Shipments == 0 {
			c.Animals = 1
		} else {
			c.Animals = (c.Animals-1)/c.Shipments + 1
		}
		key := ownerInArea{c.Owner, c.Origin}
		i, found := indexOf[key]
		if !found {
			i, owners = len(owners), append(owners, nil)
			indexOf[key] = i
		}
		if same := slices.IndexFunc(owners[i], func(need ingest.Certificate) bool { return need.Species == c.Species }); same < 0 {
			owners[i] = append(owners[i], c)
		} else if c.Animals > owners[i][same].Animals {
			owners[i][same] = c
		}
	}
	for _, o := range owners {
		slices.SortStableFunc(o, func(x, y ingest.Certificate) int { return cmp.Compare(y.Animals, x.Animals) })
	}
	return owners
}

func (a *assigner) farmFor(o owner, taken []bool) int32 {
	const draws = 20
	code := a.records.Holdings[o[0].Origin]
	keepers := a.stock.pool(code, a.species[o[0].Species]).atLeast(o[0].Animals)
	suits := func(farm int32) bool {
		return !slices.ContainsFunc(o[1:], func(need ingest.Certificate) bool { return a.stock.head(farm, a.species[need.Species]) < need.Animals })
	}
	for range min(draws, len(keepers)) {
		if farm := keepers.draw(&a.stream, 1, NoFarm); !taken[farm] && suits(farm) {
			return farm
		}
	}
	shared, start := int32(NoFarm), a.stream.IntN(len(keepers))
	for i := range keepers {
		farm := keepers[(start+i)%len(keepers)].farm
		if taken[farm] && shared != NoFarm || !suits(farm) {
			continue
		}
		if !taken[farm] {
			return farm
		}
		shared = farm
	}
	if shared != NoFarm {
		a.shortfalls.note(o[0], fmt.Sprintf("area %q has more owners than farms that suit them", code), "let owners share a farm")
		return shared
	}
	if len(o) > 1 {
		a.shortfalls.note(o[0], fmt.Sprintf("no farm of area %q keeps enough of every species that an owner sent", code),
			"took the largest that keeps them all, or else one fit for the owner's largest shipment")
		for _, keeper := range a.stock.pool(code, a.species[o[0].Species]) {
			if !slices.ContainsFunc(o, func(need ingest.Certificate) bool { return a.stock.head(keeper.farm, a.species[need.Species]) == 0 }) {
				return keeper.farm
			}
		}
	}
	return a.drawFarm(o[0], o[0].Origin, NoFarm)
}
