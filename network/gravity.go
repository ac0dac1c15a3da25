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
	speciesShares                       []float64 // of the shipments; nil lets them follow from the herds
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
	if spec.Fit {
		return nil, nil, errors.New("[gravity] fit needs a sample of certificates: add [[movements]], or remove fit")
	}
	model, assumed := newGravity(spec)
	country, err := newTradeModel(farms, model)
	if err != nil {
		return nil, nil, err
	}
	year := cmp.Or(spec.Year, defaultYear)
	n := country.drawYear(spec.ShipmentsPerYear, year, random.New(seed, "gravity"))
	return n, gravityIssues(len(n.Shipments), year, assumed), nil
}

// A tradeModel is a gravity model laid over a population.
type tradeModel struct {
	gravity
	farms   *population.Population
	trees   []*tree
	sending []float64 // running total over the keepers of every tree
}

// newTrees has a tree for each species that can be traded.
func newTrees(farms *population.Population, model gravity) (trees []*tree) {
	for species := range farms.Species {
		if model.speciesShares != nil && model.speciesShares[species] == 0 {
			continue
		}
		if keepers := keepersOf(farms, uint16(species), model); len(keepers) >= 2 {
			trees = append(trees, newTree(farms.Farms, keepers, uint16(species)))
		}
	}
	return trees
}

func newTradeModel(farms *population.Population, model gravity) (*tradeModel, error) {
	m := &tradeModel{gravity: model, farms: farms, trees: newTrees(farms, model)}
	if len(m.trees) == 0 {
		return nil, errors.New("[gravity] needs at least two farms that keep the same species: check the census, or remove [gravity]")
	}
	total := 0.0
	for _, t := range m.trees {
		first, sum, scale := len(m.sending), 0.0, 1.0
		for _, k := range t.keepers {
			sum += math.Pow(float64(k.head), model.originExponent)
			m.sending = append(m.sending, sum)
		}
		if model.speciesShares != nil {
			scale = model.speciesShares[t.species] / sum
		}
		for i := first; i < len(m.sending); i++ {
			m.sending[i] = total + scale*m.sending[i]
		}
		total = m.sending[len(m.sending)-1]
	}
	return m, nil
}

func (m *tradeModel) drawYear(shipments, year int, stream random.Stream) *Network {
	sent, total := make([]int32, len(m.sending)), m.sending[len(m.sending)-1]
	for range shipments {
		origin, _ := slices.BinarySearch(m.sending, stream.Float64()*total)
		sent[origin]++
	}
	firstDay := newYearsDay(year)
	days := int(newYearsDay(year+1) - firstDay)
	n := newNetwork()
	n.Species = slices.Clone(m.farms.Species)
	n.Shipments = make([]Shipment, 0, shipments)
	for _, t := range m.trees {
		buyers := sampler{tree: t, model: m.gravity}
		for i, origin := range t.keepers {
			if sent[i] > 0 {
				buyers.startFrom(int32(i))
			}
			for range sent[i] {
				n.Shipments = append(n.Shipments, Shipment{
					Day: firstDay + int32(stream.IntN(days)), Origin: origin.farm, Destination: buyers.draw(&stream).farm,
					Animals: max(int32(math.Round(m.herdShare*float64(origin.head))), 1),
					Species: t.species, Generated: true,
				})
			}
		}
		sent = sent[len(t.keepers):]
	}
	n.listHoldings(m.farms)
	n.Shipments = byDay(n.Shipments)
	return n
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
			keepers = append(keepers, keeper{farm: herd.Farm})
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
