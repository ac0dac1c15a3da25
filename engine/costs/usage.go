// Package costs works out the costs of outbreaks.
//
// A [Meter] counts what an outbreak used, from its events alone, and [Prices] turn that into money,
// so that a price can change without a new simulation. A [Ledger] does both, day by day. These are
// NAADSM's costs (version 4.0, section 10); a [BurdenMeter] and [BurdenPrices] do the same for Be-FAST's.
package costs

import "slices"

// An Item is something that an outbreak uses up.
type Item uint8

// The items. Dead farms are those found dead of the disease; they count as queued if they died awaiting a cull,
// and are never counted as culled.
const (
	CulledFarms Item = iota
	CulledAnimals
	DeadFarms
	DeadAnimals
	DeadQueuedFarms
	DeadQueuedAnimals
	VaccinatedFarms
	VaccinatedAnimals
	// ZoneAnimalDays is last, because it has a counter for each zone.
	ZoneAnimalDays
)

var itemNames = [ZoneAnimalDays + 1]string{
	"culled_farms", "culled_animals", "dead_farms", "dead_animals", "dead_queued_farms", "dead_queued_animals",
	"vaccinated_farms", "vaccinated_animals", "zone_animal_days",
}

// ItemNames gives the names in the usage table, indexed by Item.
func ItemNames() []string { return slices.Clone(itemNames[:]) }

// NoZone is the Zone of items that are not counted by zone.
const NoZone = -1

// A Usage is how much of an item the farms of one production type used.
type Usage struct {
	Item     Item
	Type     uint16 // index into the population's types
	Zone     int32  // index into the model's zones, or NoZone
	Quantity int64
}

// counters hold a quantity for each item, zone and production type.
type counters struct {
	types      int
	quantities []int64
}

func newCounters(types, zones int) counters {
	return counters{types, make([]int64, (int(ZoneAnimalDays)+zones)*types)}
}

func (c counters) at(u Usage) *int64 {
	row := int(u.Item) + int(max(u.Zone, 0))
	return &c.quantities[row*c.types+int(u.Type)]
}

func (c counters) add(u Usage) { *c.at(u) += u.Quantity }

// keepZones clears all but the animals in zones, which are still there the next day.
func (c counters) keepZones() { clear(c.quantities[:int(ZoneAnimalDays)*c.types]) }

// list returns the quantities above zero, in a fixed order.
func (c counters) list() (usage []Usage) {
	for i, quantity := range c.quantities {
		if quantity == 0 {
			continue
		}
		row := i / c.types
		u := Usage{Item: Item(min(row, int(ZoneAnimalDays))), Type: uint16(i % c.types), Zone: NoZone, Quantity: quantity}
		if u.Item == ZoneAnimalDays {
			u.Zone = int32(row - int(ZoneAnimalDays))
		}
		usage = append(usage, u)
	}
	return usage
}
