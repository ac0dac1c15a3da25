package network

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/population"
)

const (
	gravityFile = "[gravity]"
	defaultYear = 2025
)

// gravity is an origin-constrained gravity model. A herd sends shipments in proportion to
// head^originExponent. Each goes to another farm that keeps the species, in proportion to
//
//	head^destinationExponent · (1 + km/scaleKm)^−distanceExponent
type gravity struct {
	scaleKm, distanceExponent           float64
	originExponent, destinationExponent float64
	herdShare                           float64
}

// newGravity fills in what the project leaves unsaid, and lists it.
func newGravity(spec *ingest.GravitySpec) (model gravity, assumed []string) {
	value := func(key string, given *float64, otherwise float64) float64 {
		if given != nil {
			return *given
		}
		assumed = append(assumed, fmt.Sprintf("%s = %g", key, otherwise))
		return otherwise
	}
	model = gravity{
		scaleKm:             value("distance_scale_km", spec.DistanceScaleKm, 20),
		distanceExponent:    value("distance_exponent", spec.DistanceExponent, 3),
		originExponent:      value("origin_size_exponent", spec.OriginExponent, 0.75),
		destinationExponent: value("destination_size_exponent", spec.DestinationExponent, 0.75),
		herdShare:           value("herd_share", spec.HerdShare, 0.1),
	}
	return model, assumed
}

func (g gravity) decay(km float64) float64 {
	base, whole := g.scaleKm/(g.scaleKm+km), int(g.distanceExponent)
	if float64(whole) != g.distanceExponent {
		return math.Exp(g.distanceExponent * math.Log(base))
	}
	decay := 1.0 // whole exponents are usual, and multiplying is several times faster
	for range whole {
		decay *= base
	}
	return decay
}

// generate draws one year of shipments.
func generate(farms *population.Population, spec *ingest.GravitySpec, seed uint64) (*Network, []ingest.Issue, error) {
	model, assumed := newGravity(spec)
	var trees []*tree
	var sending []float64 // running total over the keepers of every tree
	total := 0.0
	for species := range farms.Species {
		keepers := keepersOf(farms, uint16(species), model)
		if len(keepers) < 2 {
			continue
		}
		t := newTree(keepers, uint16(species))
		trees = append(trees, t)
		for _, k := range t.keepers {
			total += math.Pow(float64(k.head), model.originExponent)
			sending = append(sending, total)
		}
	}
	if len(trees) == 0 {
		return nil, nil, errors.New("[gravity] needs at least two farms that keep the same species: check the census, or remove [gravity]")
	}
	stream := random.New(seed, "gravity")
	sent := make([]int32, len(sending))
	for range spec.ShipmentsPerYear {
		origin, _ := slices.BinarySearch(sending, stream.Float64()*total)
		sent[origin]++
	}

	year := cmp.Or(spec.Year, defaultYear)
	firstDay := newYearsDay(year)
	days := int(newYearsDay(year+1) - firstDay)
	n := newNetwork()
	n.Species = slices.Clone(farms.Species)
	n.Shipments = make([]Shipment, 0, spec.ShipmentsPerYear)
	for _, t := range trees {
		buyers := sampler{tree: t, model: model}
		for i, origin := range t.keepers {
			if sent[i] > 0 {
				buyers.startFrom(int32(i))
			}
			for range sent[i] {
				n.Shipments = append(n.Shipments, Shipment{
					Day: firstDay + int32(stream.IntN(days)), Origin: origin.farm, Destination: buyers.draw(&stream).farm,
					Animals: max(int32(math.Round(model.herdShare*float64(origin.head))), 1),
					Species: t.species, Generated: true,
				})
			}
		}
		sent = sent[len(t.keepers):]
	}
	n.listHoldings(farms)
	n.Shipments = byDay(n.Shipments)
	return n, gravityIssues(len(n.Shipments), year, assumed), nil
}

func gravityIssues(shipments, year int, assumed []string) []ingest.Issue {
	issues := []ingest.Issue{{
		File: gravityFile, Problem: "the project has no movement certificates",
		Action: fmt.Sprintf("generated %d shipments, dated in %d, from a gravity model; they are not real movements", shipments, year),
	}}
	if len(assumed) > 0 {
		issues = append(issues, ingest.Issue{
			File: gravityFile, Problem: "parameters of the gravity model are not given",
			Action: "assumed, not fitted to any data: " + strings.Join(assumed, ", "),
		})
	}
	return issues
}

func newYearsDay(year int) int32 {
	return int32(time.Date(year, time.January, 1, 0, 0, 0, 0, time.UTC).Unix() / 86400)
}

// keepersOf lists the farms that keep a species, with all categories added up.
func keepersOf(farms *population.Population, species uint16, model gravity) (keepers []keeper) {
	for _, herd := range farms.Herds {
		if herd.Species != species {
			continue
		}
		if len(keepers) == 0 || keepers[len(keepers)-1].farm != herd.Farm {
			farm := &farms.Farms[herd.Farm]
			keepers = append(keepers, keeper{place: [2]float64{farm.XKm, farm.YKm}, farm: herd.Farm})
		}
		keepers[len(keepers)-1].head += herd.Animals
	}
	for i := range keepers {
		keepers[i].pull = math.Pow(float64(keepers[i].head), model.destinationExponent)
	}
	return keepers
}

// listHoldings makes a holding of each farm that the shipments name, and points them at it.
func (n *Network) listHoldings(farms *population.Population) {
	trades := make([]bool, len(farms.Farms))
	for _, s := range n.Shipments {
		trades[s.Origin], trades[s.Destination] = true, true
	}
	holdingOf := make([]int32, len(farms.Farms))
	for farm := range farms.Farms {
		if trades[farm] {
			holdingOf[farm] = int32(len(n.Holdings))
			n.Holdings = append(n.Holdings, Holding{ID: farms.Farms[farm].ID, Farm: int32(farm)})
		}
	}
	for i := range n.Shipments {
		s := &n.Shipments[i]
		s.Origin, s.Destination = holdingOf[s.Origin], holdingOf[s.Destination]
	}
}
