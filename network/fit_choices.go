package network

import (
	"math"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/population"
)

// The ranges that the project file allows.
const (
	minScaleKm, maxScaleKm = 0.1, 20000.0
	maxDistanceExponent    = 8.0
	maxSizeExponent        = 3.0
)

const (
	maxChoices       = 10_000
	optionsPerChoice = 40
)

// proposal is broad, so that the destinations drawn from it are both near and far, small and large.
var proposal = gravity{scaleKm: 10, distanceExponent: 2, destinationExponent: 0.5}

// An option is a destination that a sender could have chosen.
type option struct{ km, logHead, logProposal, logDistance float64 }

// choices sets each real destination, first, beside a few drawn from the proposal. The conditional logit over them,
// less the log of the proposal, estimates what a sum over every farm would (McFadden 1978).
type choices [][optionsPerChoice]option

func newChoices(farms *population.Population, trades []trade, seed uint64) (all choices) {
	stream := random.New(seed, "gravity fit")
	keep := float64(maxChoices) / float64(len(trades))
	place := make([]int32, len(farms.Farms))
	for _, t := range newTrees(farms, proposal) {
		for i, k := range t.keepers {
			place[k.farm] = int32(i)
		}
		buyers := sampler{tree: t, model: proposal}
		for _, sent := range trades {
			if sent.species != t.species || !stream.Chance(keep) {
				continue
			}
			buyers.startFrom(place[sent.origin])
			var choice [optionsPerChoice]option
			for i, k := 0, &t.keepers[place[sent.destination]]; i < len(choice); i, k = i+1, buyers.draw(&stream) {
				km := kmBetween(farms, sent.origin, k.farm)
				choice[i] = option{km: km, logHead: math.Log(float64(k.head)), logProposal: math.Log(k.pull * proposal.decay(km))}
			}
			all = append(all, choice)
		}
	}
	return all
}

func kmBetween(farms *population.Population, a, b int32) float64 {
	return math.Hypot(farms.Farms[a].XKm-farms.Farms[b].XKm, farms.Farms[a].YKm-farms.Farms[b].YKm)
}

// fit searches the distance scale by golden sections; for each scale the likelihood is concave in the exponents.
func (c choices) fit(model *gravity, spec *ingest.GravitySpec) {
	if spec.DistanceScaleKm == nil {
		at := func(logScale float64) float64 {
			model.scaleKm = math.Exp(logScale)
			return c.fitExponents(model, spec)
		}
		const section = 0.381966
		low, high := math.Log(minScaleKm), math.Log(maxScaleKm)
		best := low + section*(high-low)
		for likelihood := at(best); high-low > 0.02; {
			next := low + high - best
			if other := at(next); other > likelihood {
				best, next, likelihood = next, best, other
			}
			if next < best {
				low = next
			} else {
				high = next
			}
		}
		model.scaleKm = math.Exp(best)
	}
	c.fitExponents(model, spec)
}

// fitExponents takes Newton steps in each free exponent, and returns the log likelihood.
func (c choices) fitExponents(model *gravity, spec *ingest.GravitySpec) float64 {
	for i := range c {
		for j := range c[i] {
			c[i][j].logDistance = -math.Log1p(c[i][j].km / model.scaleKm)
		}
	}
	now := c.slopes(model)
	for steps, stride := 0, 1.0; steps < 60; steps++ {
		next := *model
		if spec.DistanceExponent == nil {
			next.distanceExponent = now.distance.step(next.distanceExponent, stride, maxDistanceExponent)
		}
		if spec.DestinationExponent == nil {
			next.destinationExponent = now.size.step(next.destinationExponent, stride, maxSizeExponent)
		}
		if math.Abs(next.distanceExponent-model.distanceExponent)+math.Abs(next.destinationExponent-model.destinationExponent) < 1e-3 {
			break
		}
		if then := c.slopes(&next); then.logLikelihood > now.logLikelihood {
			*model, now, stride = next, then, 1
		} else {
			stride /= 2
		}
	}
	return now.logLikelihood
}

type slope struct{ gradient, information float64 }

func (s slope) step(from, stride, most float64) float64 {
	if s.information < 1e-9 { // every option is alike, so the data say nothing
		return from
	}
	return min(max(from+stride*s.gradient/s.information, 0), most)
}

// add takes the chosen value, and the weighted sums of the options' values and of their squares.
func (s *slope) add(chosen, sum, squares, total float64) {
	mean := sum / total
	s.gradient, s.information = s.gradient+chosen-mean, s.information+squares/total-mean*mean
}

type slopes struct {
	logLikelihood  float64
	distance, size slope
}

func (c choices) slopes(model *gravity) (s slopes) {
	utility := func(o *option) float64 {
		return model.distanceExponent*o.logDistance + model.destinationExponent*o.logHead - o.logProposal
	}
	for i := range c {
		var total, distance, distance2, size, size2 float64
		chosen := utility(&c[i][0])
		for j := range c[i] {
			o := &c[i][j]
			weight := math.Exp(utility(o) - chosen)
			total += weight
			distance, distance2 = distance+weight*o.logDistance, distance2+weight*o.logDistance*o.logDistance
			size, size2 = size+weight*o.logHead, size2+weight*o.logHead*o.logHead
		}
		s.logLikelihood -= math.Log(total)
		s.distance.add(c[i][0].logDistance, distance, distance2, total)
		s.size.add(c[i][0].logHead, size, size2, total)
	}
	return s
}
