package compare

import (
	"math"
	"slices"

	"github.com/hato-epi/hato/engine/compare"
	"github.com/hato-epi/hato/engine/costs"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/weighted"
)

// The verdicts, as the table names them.
const (
	baseline  = "baseline"
	lower     = "lower"
	higher    = "higher"
	unclear   = "no clear difference"
	undecided = "undecided"
)

// A sample is one measure of one scenario's outbreaks.
type sample struct {
	values, weights []float64
	// least and most bound each outbreak's true value, as plain draws. most is nil where there is no upper bound.
	least, most []float64
	cutShort    int
	unpriced    []costs.Gap
}

func newSample(outbreaks []outbreak, measure string) (s sample) {
	var most []float64
	for _, o := range outbreaks {
		value, cut := o.measure(measure)
		s.values, s.weights = append(s.values, value), append(s.weights, o.weight)
		if cut {
			s.cutShort++
			value = 1 // an undecided outbreak might have been major
		}
		most = append(most, value)
	}
	if s.least = weighted.Plain(s.values, s.weights); s.cutShort == 0 || measure == majorEpidemic {
		s.most = weighted.Plain(most, s.weights)
	}
	return s
}

// against drops the upper bound of a cost that leaves out something that another scenario's does not.
func (s sample) against(others ...sample) sample {
	for _, other := range others {
		if slices.ContainsFunc(s.unpriced, func(gap costs.Gap) bool { return !slices.Contains(other.unpriced, gap) }) {
			s.most = nil
		}
	}
	return s
}

// A method holds what all the comparisons of a study share.
type method struct {
	confidence  float64
	comparisons int
	seed        uint64
}

// compare sets each sample against the first.
func (m method) compare(samples []sample) (rows []export.Comparison) {
	chance, share := m.best(samples)
	for i, s := range samples {
		estimate := export.EstimateOf(s.least)
		row := export.Comparison{
			Pairs: len(s.least), CutShort: s.cutShort, Mean: estimate.Mean, MeanError: estimate.Error,
			Difference: m.paired(s.least, samples[0].least), Verdict: baseline, ChanceBest: chance[i], ShareBest: share[i],
		}
		if i > 0 {
			row.Verdict = m.verdict(s.against(samples[0]), samples[0].against(s))
		}
		rows = append(rows, row)
	}
	return rows
}

func (m method) paired(alternative, base []float64) compare.Difference {
	return compare.Paired(alternative, base, m.confidence, m.comparisons)
}

// verdict gives only what holds wherever the true values lie within their bounds.
func (m method) verdict(s, base sample) string {
	switch {
	case s.most != nil && m.paired(s.most, base.least).High < 0:
		return lower
	case base.most != nil && m.paired(s.least, base.most).Low > 0:
		return higher
	case s.most == nil || base.most == nil || m.paired(s.least, base.most).High < 0 || m.paired(s.most, base.least).Low > 0:
		return undecided
	}
	return unclear
}

// negligibleChance is about the resampling's own error.
const negligibleChance = 0.01

// best gives each sample's chance of the lowest mean, and its share of the lowest values. All are NaN if a sample
// might owe its chance to being a lower bound.
func (m method) best(samples []sample) (chance, share []float64) {
	var values, weights, least [][]float64
	for _, s := range samples {
		values, weights, least = append(values, s.values), append(weights, s.weights), append(least, s.least)
	}
	chance, _ = compare.Lowest(least, random.New(m.seed, "compare"))
	for i, s := range samples {
		if s = s.against(samples...); chance[i] <= negligibleChance || s.most != nil && s.cutShort == 0 {
			continue
		}
		atWorst := make([]float64, len(samples))
		if s.most != nil {
			series := slices.Clone(least)
			series[i] = s.most
			atWorst, _ = compare.Lowest(series, random.New(m.seed, "compare"))
		}
		if chance[i]-atWorst[i] > negligibleChance {
			unknown := slices.Repeat([]float64{math.NaN()}, len(samples))
			return unknown, unknown
		}
	}
	return chance, shareLowest(values, weights)
}
