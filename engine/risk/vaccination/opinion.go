package vaccination

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/random"
)

// posterior returns the quantile function of an opinion after its survey. The beta prior is conjugate
// only on [0, 1], so prior × likelihood is added up over a fine grid.
func posterior(o ingest.Opinion) func(u float64) float64 {
	const cells = 20_000
	width := o.Max - o.Min
	if width == 0 {
		return func(float64) float64 { return o.Min }
	}
	mode, weights := (o.Mode-o.Min)/width, make([]float64, cells)
	for i := range weights {
		share := (float64(i) + 0.5) / cells
		p := o.Min + share*width
		weights[i] = o.Conviction*(mode*math.Log(share)+(1-mode)*math.Log1p(-share)) +
			float64(o.Positive)*math.Log(p) + float64(o.Sampled-o.Positive)*math.Log1p(-p)
	}
	top := floats.Max(weights)
	for i := range weights {
		weights[i] = math.Exp(weights[i] - top)
	}
	floats.CumSum(weights, weights)
	return func(u float64) float64 {
		cell, _ := slices.BinarySearch(weights, u*weights[cells-1])
		return o.Min + width*(float64(cell)+0.5)/cells
	}
}

// prevalence draws from a survey's posterior under a uniform prior.
func prevalence(s ingest.Survey, stream *random.Stream) float64 {
	positive := stream.Gamma(float64(s.Positive + 1))
	return positive / (positive + stream.Gamma(float64(s.Sampled-s.Positive+1)))
}

// drawShares fills shares from the Dirichlet posterior of an opinion and its data.
func drawShares(shares []float64, s *ingest.Division, stream *random.Stream) {
	clear(shares)
	worth := 1.0
	if s.DataConviction > 0 {
		worth = s.DataConviction / floats.Sum(s.Data)
	}
	for i, share := range s.Shares {
		alpha := s.Conviction * share
		if s.Data != nil {
			alpha += worth * s.Data[i]
		}
		if shares[i] = share; s.Conviction > 0 && alpha > 0 {
			shares[i] = stream.Gamma(alpha)
		}
	}
	floats.Scale(1/floats.Sum(shares), shares)
}
