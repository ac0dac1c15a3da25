package network

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/table"
	"github.com/hato-epi/hato/population"
)

// An assigner replaces the areas that records name with farms of those areas.
type assigner struct {
	records, out *ingest.Certificates
	assigned     []bool
	stream       random.Stream
	stock        *stock
	species      []int // by the records' species: the population's, or anySpecies
	holdingOf    map[string]int32
	farmOfOwner  map[ownerInArea]int32
	shortfalls   shortfalls
}

// assignAreas returns certificates between farms, and which of them had an end drawn. Each record's head
// leave a farm of its origin and reach one of its destination, so flows between areas stay as recorded.
func assignAreas(records *ingest.Certificates, farms *population.Population, areas *ingest.Areas, seed uint64) (*ingest.Certificates, []bool, []ingest.Issue, error) {
	if !slices.Contains(records.Kinds, ingest.AreaHolding) {
		return records, nil, nil, nil
	}
	if farms == nil || areas == nil {
		return nil, nil, nil, errors.New(`movements with level = "area" are given to farms of those areas: add a [[census]] or a [register]`)
	}
	stated := 0
	for _, c := range records.List {
		if stated += int(min(c.Shipments, c.Animals)); stated > maxAssignedShipments {
			return nil, nil, nil, tooManyShipments(records, c)
		}
	}
	out := *records
	out.List, out.Holdings, out.Kinds = make([]ingest.Certificate, 0, len(records.List)), nil, nil
	a := &assigner{
		records: records, out: &out, stream: random.New(seed, "assignment"), stock: newStock(farms, areas),
		holdingOf: map[string]int32{},
	}
	for _, name := range records.Species {
		a.species = append(a.species, speciesIn(farms, name))
	}
	// Named holdings come first, so that a drawn farm that is also named keeps its kind.
	for i, kind := range records.Kinds {
		if kind != ingest.AreaHolding {
			a.holding(records.Holdings[i], kind)
		}
	}
	a.settleOwners()
	for _, c := range records.List {
		if err := a.assign(c); err != nil {
			return nil, nil, nil, err
		}
	}
	return &out, a.assigned, a.issues(), nil
}

// speciesIn gives a species that no farm keeps an index past the last.
func speciesIn(farms *population.Population, name string) int {
	if name == "" {
		return anySpecies
	}
	if i := slices.IndexFunc(farms.Species, func(s string) bool { return table.Fold(s) == table.Fold(name) }); i >= 0 {
		return i
	}
	return len(farms.Species)
}

func (a *assigner) isArea(holding int32) bool { return a.records.Kinds[holding] == ingest.AreaHolding }

func (a *assigner) holding(id string, kind ingest.HoldingKind) int32 {
	i, found := a.holdingOf[id]
	if !found {
		i = int32(len(a.out.Holdings))
		a.holdingOf[id], a.out.Holdings, a.out.Kinds = i, append(a.out.Holdings, id), append(a.out.Kinds, kind)
	}
	return i
}

const (
	// totalHerdShare sizes the shipments of a total that does not count them.
	totalHerdShare       = 0.1
	maxAssignedShipments = 50_000_000
)

func tooManyShipments(records *ingest.Certificates, at ingest.Certificate) error {
	return &ingest.Problem{File: records.Files[at.File], Row: int(at.Row), Message: fmt.Sprintf(
		"the totals come to over %d million shipments, which is the limit: check the head counts, or name a column of shipments", maxAssignedShipments/1_000_000)}
}

// assign turns one record into shipments whose head add up to its own.
func (a *assigner) assign(record ingest.Certificate) error {
	parts := min(record.Shipments, record.Animals)
	if parts < record.Shipments {
		a.shortfalls.note(record, "the total has more shipments than animals", "made one shipment for each animal")
	}
	for left, made := record.Animals, 0; left > 0; parts, made = parts-1, made+1 {
		// A huge total shows long before it fills memory.
		foreseen := 0
		if made >= 100_000 {
			foreseen = made * int(left) / int(record.Animals-left)
		}
		if len(a.out.List)+foreseen >= maxAssignedShipments {
			return tooManyShipments(a.records, record)
		}
		c := record
		c.Day, c.Shipments, c.MoreDays = c.Day+int32(a.stream.IntN(int(c.MoreDays)+1)), 1, 0
		c.Animals = 1
		if parts > 0 {
			c.Animals = (left-1)/parts + 1
		}
		origin := a.origin(c)
		if record.Shipments == 0 {
			c.Animals = left
			if origin != NoFarm {
				c.Animals = min(left, max(1, int32(totalHerdShare*float64(a.stock.head(origin, a.species[c.Species])))))
			}
		}
		destination := int32(NoFarm)
		if a.isArea(c.Destination) {
			destination = a.drawFarm(c, c.Destination, origin)
		}
		a.assigned = append(a.assigned, a.isArea(c.Origin) || a.isArea(c.Destination) || record.MoreDays > 0)
		c.Origin, c.Destination = a.end(c.Origin, origin), a.end(c.Destination, destination)
		a.out.List = append(a.out.List, c)
		left -= c.Animals
	}
	return nil
}

func (a *assigner) origin(c ingest.Certificate) int32 {
	if !a.isArea(c.Origin) {
		return NoFarm
	}
	if farm, found := a.farmOfOwner[ownerInArea{c.Owner, c.Origin}]; found {
		return farm
	}
	return a.drawFarm(c, c.Origin, NoFarm)
}

// end returns the new holding for one end of a record. An area without farms stands for itself.
func (a *assigner) end(recorded, farm int32) int32 {
	switch id := a.records.Holdings[recorded]; {
	case !a.isArea(recorded):
		return a.holdingOf[id]
	case farm == NoFarm:
		return a.holding("area "+id, ingest.FarmHolding)
	}
	return a.holding(a.stock.farms.Farms[farm].ID, ingest.FarmHolding)
}

// drawFarm picks a farm of an area, other than avoid, that keeps at least the shipment's head of its species.
func (a *assigner) drawFarm(c ingest.Certificate, area, avoid int32) int32 {
	code := a.records.Holdings[area]
	keepers := a.stock.pool(code, a.species[c.Species])
	if farm := keepers.draw(&a.stream, c.Animals, avoid); farm != NoFarm {
		return farm
	}
	if farm := keepers.largest(avoid); farm != NoFarm {
		a.shortfalls.note(c, fmt.Sprintf("no farm of area %q is as large as the shipment", code), "took the largest that keeps the species")
		return farm
	}
	if farm := a.stock.pool(code, anySpecies).draw(&a.stream, 1, avoid); farm != NoFarm {
		a.shortfalls.note(c, fmt.Sprintf("area %q has too few farms that keep %q", code, a.records.Species[c.Species]), "took a farm with other species")
		return farm
	}
	a.shortfalls.note(c, fmt.Sprintf("area %q has too few farms", code), fmt.Sprintf("used the holding %q, which spreads no disease", "area "+code))
	return NoFarm
}

func (a *assigner) issues() (issues []ingest.Issue) {
	drawn, unsized := make([]int, len(a.records.Files)), make([]bool, len(a.records.Files))
	for i, c := range a.out.List {
		if a.assigned[i] {
			drawn[c.File]++
		}
	}
	for _, c := range a.records.List {
		unsized[c.File] = unsized[c.File] || c.Shipments == 0
	}
	for i, file := range a.records.Files {
		if drawn[i] > 0 {
			issues = append(issues, ingest.Issue{File: file, Problem: "the movements name areas, not farms",
				Action: fmt.Sprintf("drew farms for %d shipments; the flows between areas are real, the links between farms are not", drawn[i])})
		}
		if unsized[i] {
			issues = append(issues, ingest.Issue{File: file, Problem: "the totals do not count shipments",
				Action: fmt.Sprintf("assumed that a shipment takes %g of the sender's herd", totalHerdShare)})
		}
	}
	return append(issues, a.shortfalls.issues(a.records.Files)...)
}
