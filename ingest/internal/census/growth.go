package census

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/ingest/internal/input"
)

// factors returns how many times each area's head has grown, and how that was worked out.
func (g *Growth) factors(areas *areajoin.Areas) ([]float64, string, error) {
	factors := make([]float64, len(areas.List))
	if g.PercentPerYear != "" {
		rates, err := areas.NumberColumn(g.PercentPerYear)
		for i, rate := range rates {
			if factors[i] = math.Pow(1+rate/100, g.Years); rate < -100 {
				factors[i] = math.NaN()
			}
		}
		return factors, fmt.Sprintf("%s%% a year for %g years", g.PercentPerYear, g.Years), err
	}
	from, fromErr := areas.NumberColumn(g.From)
	to, toErr := areas.NumberColumn(g.To)
	for i := range min(len(from), len(to)) {
		factors[i] = to[i] / from[i]
	}
	return factors, g.To + " / " + g.From, errors.Join(fromErr, toErr)
}

// grow projects head and categories forward. Areas that share a factor are rounded together, so their total is exact.
func (p *censusPlacer) grow() error {
	const mostTimes = 1000
	species := p.series.species
	rule := slices.IndexFunc(p.spec.Growth, func(g Growth) bool { return len(g.Species) == 0 || input.Lists(g.Species, species) })
	if rule < 0 {
		return nil
	}
	factors, how, err := p.spec.Growth[rule].factors(p.areas)
	if err != nil {
		return fmt.Errorf("growth: %w", err)
	}
	regions := map[float64][]*placedFigures{}
	var unknown []int
	for area, figures := range p.figures {
		switch factor := factors[area]; {
		case figures == nil || figures.values[0] == 0:
		case factor >= 0 && factor <= mostTimes:
			regions[factor] = append(regions[factor], figures)
		default:
			unknown = append(unknown, area)
		}
	}
	if len(unknown) > 0 {
		return fmt.Errorf("growth: %s is missing or impossible for areas that have %s: %s; name other columns in growth, or add these figures with an [[area_table]]", how, species, p.areas.ListCodes(unknown))
	}
	var before, after int64
	for _, factor := range slices.Sorted(maps.Keys(regions)) {
		var heads []float64
		for _, figures := range regions[factor] {
			heads = append(heads, float64(figures.values[0]))
		}
		for i, head := range shareOut(int64(math.Round(sumOfWeights(heads)*factor)), heads) {
			before, after = before+int64(heads[i]), after+head
			p.setHead(regions[factor][i].values, head)
		}
	}
	p.note(0, fmt.Sprintf("the census counts %d head of %s", before, species), fmt.Sprintf("projected to %d head, ASSUMING growth of %s", after, how))
	return nil
}

// setHead changes an area's head, and its categories in proportion.
func (p *censusPlacer) setHead(values []int64, head int64) {
	if first := p.series.position(MeasureCategory); first > 0 { // categories come last
		weights := asWeights(values[first:])
		copy(values[first:], shareOut(int64(math.Round(sumOfWeights(weights)*float64(head)/float64(values[0]))), weights))
	}
	values[0] = head
}
