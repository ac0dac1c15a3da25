package network

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/countsort"
	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/table"
	"github.com/hato-epi/hato/population"
)

// Inputs are what a network is built from. Any of the pointers may be nil.
type Inputs struct {
	Population   *population.Population
	Areas        *ingest.Areas // those of the population
	Certificates *ingest.Certificates
	Gravity      *ingest.GravitySpec // ignored beside certificates, unless it is to be fitted to them
	Seed         uint64
}

// Build returns the recorded shipments or, if Gravity asks for it, a generated year of them: fitted to the
// certificates, or in their absence. With neither, the network is empty.
func Build(in Inputs) (*Network, []ingest.Issue, error) {
	switch {
	case in.Certificates != nil && len(in.Certificates.List) > 0:
		return buildRecorded(in)
	case in.Gravity == nil:
		return newNetwork(), nil, nil
	case in.Population == nil:
		return nil, nil, errors.New("[gravity] needs farms to move animals between: add a [[census]], or remove [gravity]")
	}
	return generate(in.Population, in.Gravity, in.Seed)
}

func buildRecorded(in Inputs) (*Network, []ingest.Issue, error) {
	records, assigned, issues, err := assignAreas(in.Certificates, in.Population, in.Areas, in.Seed)
	if err != nil {
		return nil, nil, err
	}
	n, dropped := fromCertificates(records, assigned)
	if in.Population != nil {
		issues = slices.Concat(issues, n.joinSpecies(in.Population, records), n.joinFarms(in.Population, records))
	}
	issues = append(issues, dropped...)
	switch {
	case in.Gravity == nil:
	case in.Gravity.Fit:
		generated, fitting, err := fitAndGenerate(n, in)
		return generated, append(issues, fitting...), err
	default:
		issues = append(issues, ingest.Issue{
			File: gravityFile, Problem: "the project has both certificates and a gravity model",
			Action: "used the certificates; generated no movements, since fit is not set",
		})
	}
	return n, issues, nil
}

func newNetwork() *Network {
	return &Network{Species: []string{""}, Purposes: []string{""}, Vehicles: []string{""}, Owners: []string{""}, Drivers: []string{""}}
}

var roleOfKind = [...]Role{ingest.MarketHolding: Market, ingest.SlaughterHolding: Slaughterhouse, ingest.AreaHolding: Keeper}

// fromCertificates makes a shipment of each certificate that can be one. assigned may be nil.
func fromCertificates(records *ingest.Certificates, assigned []bool) (*Network, []ingest.Issue) {
	n := &Network{
		Holdings: make([]Holding, len(records.Holdings)),
		Species:  slices.Clone(records.Species), Purposes: records.Purposes,
		Vehicles: records.Vehicles, Owners: records.Owners, Drivers: records.Drivers,
	}
	for i, id := range records.Holdings {
		n.Holdings[i] = Holding{ID: id, Farm: NoFarm}
	}
	deadEnd := make([]bool, len(n.Holdings))
	for i, kind := range records.Kinds {
		n.Holdings[i].Role, deadEnd[i] = roleOfKind[kind], kind == ingest.SlaughterHolding
	}
	loops := problem.Tally{What: "movements from a holding to itself", Action: "dropped the movement"}
	escapes := problem.Tally{What: "movements out of a slaughterhouse", Action: "dropped the movement"}
	firstDay, lastDay := int32(math.MaxInt32), int32(math.MinInt32)
	for i := range records.List {
		switch c := &records.List[i]; {
		case c.Origin == c.Destination:
			loops.Add(records.Files[c.File], int(c.Row), c.Animals, func() string {
				return fmt.Sprintf("holding %q is both origin and destination of %d head", records.Holdings[c.Origin], c.Animals)
			})
		case deadEnd[c.Origin]:
			escapes.Add(records.Files[c.File], int(c.Row), c.Animals, func() string {
				return fmt.Sprintf("%d head leave the slaughterhouse %q", c.Animals, records.Holdings[c.Origin])
			})
		default:
			firstDay, lastDay = min(firstDay, c.Day), max(lastDay, c.Day)
		}
	}
	n.Shipments = orderByDay(firstDay, lastDay, func(yield func(Shipment) bool) {
		for i := range records.List {
			if c := &records.List[i]; c.Origin != c.Destination && !deadEnd[c.Origin] && !yield(Shipment{
				Day: c.Day, Origin: c.Origin, Destination: c.Destination, Animals: c.Animals, Species: c.Species, Purpose: c.Purpose,
				Vehicle: c.Vehicle, Owner: c.Owner, Driver: c.Driver, Assigned: assigned != nil && assigned[i],
			}) {
				return
			}
		}
	})
	return n, slices.Concat(loops.Issues(), escapes.Issues())
}

// joinFarms finds each holding's farm, and reports the unknown ones at the first row that names them.
func (n *Network) joinFarms(farms *population.Population, records *ingest.Certificates) []ingest.Issue {
	holdingOf := make(map[string]int, len(n.Holdings))
	for i, holding := range n.Holdings {
		holdingOf[holding.ID] = i
	}
	for farm := range farms.Farms {
		if i, found := holdingOf[farms.Farms[farm].ID]; found {
			n.Holdings[i].Farm = int32(farm)
		}
	}
	toReport := make([]bool, len(n.Holdings))
	for i, holding := range n.Holdings {
		toReport[i] = holding.Farm == NoFarm && holding.Role == Keeper
	}
	unknown := problem.Tally{What: "holdings that are not among the farms", Action: "kept its movements in the network; they spread no disease"}
	for _, c := range records.List {
		for _, i := range [2]int32{c.Origin, c.Destination} {
			if toReport[i] {
				toReport[i] = false
				unknown.Add(records.Files[c.File], int(c.Row), 0, func() string { return fmt.Sprintf("holding %q is not among the farms", n.Holdings[i].ID) })
			}
		}
	}
	return unknown.Issues()
}

// joinSpecies spells species as the population does, and reports those that no farm keeps.
func (n *Network) joinSpecies(farms *population.Population, records *ingest.Certificates) (issues []ingest.Issue) {
	for i, name := range n.Species {
		kept := slices.IndexFunc(farms.Species, func(s string) bool { return table.Fold(s) == table.Fold(name) })
		if kept >= 0 {
			n.Species[i] = farms.Species[kept]
			continue
		}
		first := slices.IndexFunc(records.List, func(c ingest.Certificate) bool { return int(c.Species) == i })
		if name != "" && first >= 0 {
			c := records.List[first]
			issues = append(issues, ingest.Issue{
				File: records.Files[c.File], Row: int(c.Row),
				Problem: fmt.Sprintf("no farm keeps the species %q; the farms keep %q", name, farms.Species),
				Action:  "kept its movements under that name; species_names can rename it",
			})
		}
	}
	return issues
}

// byDay orders shipments by day, keeping the order within a day.
func byDay(shipments []Shipment) []Shipment {
	if len(shipments) == 0 {
		return shipments
	}
	earlier := func(a, b Shipment) int { return cmp.Compare(a.Day, b.Day) }
	first, last := slices.MinFunc(shipments, earlier).Day, slices.MaxFunc(shipments, earlier).Day
	return orderByDay(first, last, slices.Values(shipments))
}

// orderByDay counts, since days are few and shipments many. It goes through the shipments twice.
func orderByDay(first, last int32, shipments iter.Seq[Shipment]) []Shipment {
	if last < first {
		return nil
	}
	days := countsort.New(int(last-first) + 1)
	for s := range shipments {
		days.Count(s.Day - first)
	}
	sorted := make([]Shipment, days.Total())
	for s := range shipments {
		sorted[days.Place(s.Day-first)] = s
	}
	return sorted
}
