package network

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/population"
)

// A GravityFit is a gravity model fitted to certificates, and how well it reproduces them.
type GravityFit struct {
	Parameters []FitParameter
	Check      []FitClass
}

// A FitParameter is one value of the model.
type FitParameter struct {
	Key    string // as in the project file
	Value  float64
	Fitted bool // false if the project gave it
}

// A trade is a shipment between two farms that keep its species.
type trade struct {
	origin, destination, animals int32
	species                      uint16
}

const minFitShipments = 30

// fitAndGenerate fits the parameters that the project leaves out to a sample, then draws the national total.
func fitAndGenerate(sample *Network, in Inputs) (*Network, []ingest.Issue, error) {
	if in.Population == nil {
		return nil, nil, errors.New("[gravity] fit needs farms with places and sizes: add a [[census]] or a [register]")
	}
	trades := tradesOf(sample, in.Population)
	if len(trades) < minFitShipments {
		return nil, nil, fmt.Errorf("[gravity] fit needs at least %d shipments between farms that keep the species, and %d of the %d are such: "+
			"check that the certificates name the farms or areas of the project", minFitShipments, len(trades), len(sample.Shipments))
	}
	model := fitGravity(in.Population, trades, in.Gravity, in.Seed)
	year := cmp.Or(in.Gravity.Year, time.Unix(int64(sample.Shipments[len(sample.Shipments)/2].Day)*86400, 0).UTC().Year())
	country, err := newTradeModel(in.Population, model)
	if err != nil {
		return nil, nil, err
	}
	n := country.drawYear(in.Gravity.ShipmentsPerYear, year, random.New(in.Seed, "gravity"))
	alike := country.drawYear(len(trades), year, random.New(in.Seed, "gravity check"))
	n.Fit = &GravityFit{Parameters: model.parameters(in.Gravity), Check: compareTrades(in.Population, trades, tradesOf(alike, in.Population))}

	issues := []ingest.Issue{{
		File: gravityFile, Problem: "the certificates are a sample",
		Action: fmt.Sprintf("fitted a gravity model to %d of the %d shipments, and replaced them with %d generated ones, dated in %d; these are not real movements",
			len(trades), len(sample.Shipments), len(n.Shipments), year),
	}}
	if slices.ContainsFunc(sample.Shipments, func(s Shipment) bool { return s.Assigned }) {
		issues = append(issues, ingest.Issue{
			File: gravityFile, Problem: "the sample names areas, so its herd sizes and short distances were drawn, not observed",
			Action: "fitted all the same; give the size exponents and herd_share if they are known",
		})
	}
	return n, issues, nil
}

// tradesOf leaves out markets, slaughterhouses and unknown farms, which the model does not have.
func tradesOf(n *Network, farms *population.Population) (trades []trade) {
	species := make([]int, len(n.Species))
	for i, name := range n.Species {
		species[i] = speciesIn(farms, name)
	}
	for _, s := range n.Shipments {
		from, to, kind := n.Holdings[s.Origin], n.Holdings[s.Destination], species[s.Species]
		if from.Farm == NoFarm || to.Farm == NoFarm || from.Role != Keeper || to.Role != Keeper {
			continue
		}
		if herds := herdsOf(farms, from.Farm); kind == anySpecies && len(herds) > 0 {
			kind = int(slices.MaxFunc(herds, func(a, b population.Herd) int { return cmp.Compare(a.Animals, b.Animals) }).Species)
		}
		if headOf(farms, from.Farm, kind) > 0 && headOf(farms, to.Farm, kind) > 0 {
			trades = append(trades, trade{from.Farm, to.Farm, s.Animals, uint16(kind)})
		}
	}
	return trades
}

func fitGravity(farms *population.Population, trades []trade, spec *ingest.GravitySpec, seed uint64) gravity {
	model, _ := newGravity(spec)
	model.speciesShares = make([]float64, len(farms.Species))
	var moved, kept float64
	for _, t := range trades {
		model.speciesShares[t.species] += 1 / float64(len(trades))
		moved, kept = moved+float64(t.animals), kept+float64(headOf(farms, t.origin, int(t.species)))
	}
	if spec.HerdShare == nil {
		model.herdShare = min(moved/kept, 1)
	}
	if spec.OriginExponent == nil {
		model.originExponent = fitOriginExponent(farms, trades, model.speciesShares)
	}
	newChoices(farms, trades, seed).fit(&model, spec)
	return model
}

// fitOriginExponent maximises the likelihood: the senders' mean log size is then the one that the model expects.
func fitOriginExponent(farms *population.Population, trades []trade, speciesShares []float64) float64 {
	observed := 0.0
	for _, t := range trades {
		observed += math.Log(float64(headOf(farms, t.origin, int(t.species)))) / float64(len(trades))
	}
	sizes := make([][]int32, len(speciesShares))
	for species := range sizes {
		for _, k := range keepersOf(farms, uint16(species), gravity{}) {
			sizes[species] = append(sizes[species], k.head)
		}
		slices.Sort(sizes[species])
	}
	low, high := 0.0, maxSizeExponent
	for high-low > 1e-4 {
		exponent, expected := (low+high)/2, 0.0
		for species, share := range speciesShares {
			if share > 0 {
				expected += share * meanLogSize(sizes[species], exponent)
			}
		}
		if expected < observed {
			low = exponent
		} else {
			high = exponent
		}
	}
	return low
}

// meanLogSize weights ascending sizes by size^exponent.
func meanLogSize(sizes []int32, exponent float64) float64 {
	var sum, total float64
	for len(sizes) > 0 {
		same, _ := slices.BinarySearch(sizes, sizes[0]+1)
		weight := float64(same) * math.Pow(float64(sizes[0]), exponent)
		sum, total, sizes = sum+weight*math.Log(float64(sizes[0])), total+weight, sizes[same:]
	}
	return sum / total
}

func (g gravity) parameters(spec *ingest.GravitySpec) []FitParameter {
	return []FitParameter{
		{"distance_scale_km", g.scaleKm, spec.DistanceScaleKm == nil},
		{"distance_exponent", g.distanceExponent, spec.DistanceExponent == nil},
		{"origin_size_exponent", g.originExponent, spec.OriginExponent == nil},
		{"destination_size_exponent", g.destinationExponent, spec.DestinationExponent == nil},
		{"herd_share", g.herdShare, spec.HerdShare == nil},
	}
}
