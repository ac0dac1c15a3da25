package network

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/table"
	"github.com/hato-epi/hato/population"
)

// Inputs are what a network is built from. Any of the pointers may be nil.
type Inputs struct {
	Population   *population.Population
	Certificates *ingest.Certificates
	Gravity      *ingest.GravitySpec // used only when there are no certificates
	Seed         uint64
}

// Build returns the recorded shipments or, with no certificates, a generated year of them if Gravity
// asks for it. With neither, the network is empty.
func Build(in Inputs) (*Network, []ingest.Issue, error) {
	switch {
	case in.Certificates != nil && len(in.Certificates.List) > 0:
		n, issues := fromCertificates(in.Certificates)
		if in.Population != nil {
			issues = append(issues, n.joinFarms(in.Population, in.Certificates)...)
			issues = append(issues, n.joinSpecies(in.Population, in.Certificates)...)
		}
		if in.Gravity != nil {
			issues = append(issues, ingest.Issue{
				File: gravityFile, Problem: "the project has both certificates and a gravity model",
				Action: "used the certificates; generated no movements",
			})
		}
		return n, issues, nil
	case in.Gravity == nil:
		return newNetwork(), nil, nil
	case in.Population == nil:
		return nil, nil, errors.New("[gravity] needs farms to move animals between: add a [[census]], or remove [gravity]")
	}
	return generate(in.Population, in.Gravity, in.Seed)
}

func newNetwork() *Network {
	return &Network{Species: []string{""}, Purposes: []string{""}, Vehicles: []string{""}}
}

func fromCertificates(records *ingest.Certificates) (*Network, []ingest.Issue) {
	n := &Network{
		Holdings:  make([]Holding, len(records.Holdings)),
		Shipments: make([]Shipment, 0, len(records.List)),
		Species:   slices.Clone(records.Species),
		Purposes:  slices.Clone(records.Purposes),
		Vehicles:  slices.Clone(records.Vehicles),
	}
	for i, id := range records.Holdings {
		n.Holdings[i] = Holding{ID: id, Farm: NoFarm}
	}
	var issues []ingest.Issue
	for _, c := range records.List {
		if c.Origin == c.Destination {
			issues = append(issues, ingest.Issue{
				File: records.Files[c.File], Row: int(c.Row),
				Problem: fmt.Sprintf("holding %q is both origin and destination", records.Holdings[c.Origin]),
				Action:  "dropped the movement",
			})
			continue
		}
		n.Shipments = append(n.Shipments, Shipment{
			Day: c.Day, Origin: c.Origin, Destination: c.Destination, Animals: c.Animals,
			Vehicle: c.Vehicle, Species: c.Species, Purpose: c.Purpose,
		})
	}
	n.Shipments = byDay(n.Shipments)
	return n, issues
}

// joinFarms finds each holding's farm, and reports the unknown ones at the first row that names them.
func (n *Network) joinFarms(farms *population.Population, records *ingest.Certificates) (issues []ingest.Issue) {
	holdingOf := make(map[string]int, len(n.Holdings))
	for i, holding := range n.Holdings {
		holdingOf[holding.ID] = i
	}
	for farm := range farms.Farms {
		if i, found := holdingOf[farms.Farms[farm].ID]; found {
			n.Holdings[i].Farm = int32(farm)
		}
	}
	reported := make([]bool, len(n.Holdings))
	for _, c := range records.List {
		for _, i := range [2]int32{c.Origin, c.Destination} {
			if n.Holdings[i].Farm == NoFarm && !reported[i] {
				reported[i] = true
				issues = append(issues, ingest.Issue{
					File: records.Files[c.File], Row: int(c.Row),
					Problem: fmt.Sprintf("holding %q is not among the farms", n.Holdings[i].ID),
					Action:  "kept its movements in the network; they spread no disease",
				})
			}
		}
	}
	return issues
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
				Action:  "kept its movements under that name",
			})
		}
	}
	return issues
}

// byDay orders shipments by day, keeping the order within a day. It counts, since days are few and shipments many.
func byDay(shipments []Shipment) []Shipment {
	if len(shipments) == 0 {
		return shipments
	}
	earlier := func(a, b Shipment) int { return cmp.Compare(a.Day, b.Day) }
	first, last := slices.MinFunc(shipments, earlier).Day, slices.MaxFunc(shipments, earlier).Day
	next := make([]int, last-first+2)
	for _, s := range shipments {
		next[s.Day-first+1]++
	}
	for i := 1; i < len(next); i++ {
		next[i] += next[i-1]
	}
	sorted := make([]Shipment, len(shipments))
	for _, s := range shipments {
		sorted[next[s.Day-first]] = s
		next[s.Day-first]++
	}
	return sorted
}
