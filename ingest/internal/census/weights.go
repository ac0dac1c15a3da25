package census

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/ingest/internal/input"
)

// An areaWeight is one way to share rows among areas.
type areaWeight struct {
	description string
	values      []float64 // one for each area; NaN where a column that it needs is empty
}

// weightsOf returns a species's weights, in the order in which they are tried.
func (c *censusTable) weightsOf(species string) ([]areaWeight, error) {
	rules := slices.DeleteFunc(slices.Clone(c.spec.SpeciesWeights), func(rule SpeciesWeight) bool { return !input.Lists(rule.Species, species) })
	if len(rules) == 0 && c.spec.Weight != "" {
		rules = []SpeciesWeight{{Weight: c.spec.Weight}}
	}
	var weights []areaWeight
	for _, rule := range rules {
		values, err := c.areas.NumberColumn(rule.Weight)
		if err != nil {
			return nil, fmt.Errorf("weight: %w", err)
		}
		if i := slices.IndexFunc(values, func(v float64) bool { return v < 0 }); i >= 0 {
			return nil, fmt.Errorf("weight: area %s has %s %g, and a weight cannot be negative", c.areas.List[i].Code, rule.Weight, values[i])
		}
		weight := areaWeight{rule.Weight, slices.Clone(values)}
		if err := weight.limit(c.areas, rule.AtLeast, "at least", 1); err != nil {
			return nil, err
		}
		if err := weight.limit(c.areas, rule.AtMost, "at most", -1); err != nil {
			return nil, err
		}
		weights = append(weights, weight)
	}
	return weights, nil
}

func (w *areaWeight) limit(areas *areajoin.Areas, limits map[string]float64, words string, sign float64) error {
	for _, name := range slices.Sorted(maps.Keys(limits)) {
		values, err := areas.NumberColumn(name)
		if err != nil {
			return fmt.Errorf("species_weight: %w", err)
		}
		w.description += fmt.Sprintf(", where %s is %s %g", name, words, limits[name])
		for i, value := range values {
			if math.IsNaN(value) {
				w.values[i] = value
			} else if sign*value < sign*limits[name] {
				w.values[i] = 0
			}
		}
	}
	return nil
}

// weigh returns the weights of a row's areas, by the first rule that gives them any.
func (p *censusPlacer) weigh(row *censusRow) ([]float64, error) {
	if len(row.Areas) == 1 {
		return []float64{1}, nil
	}
	if len(p.weights) == 0 {
		return nil, row.refuse(`the row stands for %d areas; say how to share its %s among them with weight, a column of the areas such as "km2"`,
			len(row.Areas), p.series.species)
	}
	for rank, rule := range p.weights {
		weights := make([]float64, len(row.Areas))
		var unknown, shapeless []int
		for i, area := range row.Areas {
			switch value := rule.values[area]; {
			case math.IsNaN(value):
				unknown = append(unknown, area)
			case value > 0 && !p.drawn(area) && p.spec.NoGeometry == spreadAnimals:
				shapeless = append(shapeless, area)
			default:
				weights[i] = value
			}
		}
		if sumOfWeights(weights) == 0 {
			continue
		}
		p.note(0, fmt.Sprintf("%s are counted by %s, not by area", p.series.species, p.spec.JoinTo), "ASSUMED to be spread by "+p.weights[0].description)
		if rank > 0 {
			p.note(row.place.Row, fmt.Sprintf("no area of %q has that weight for %s", row.label.Area, p.series.species), "ASSUMED to be spread by "+rule.description)
		}
		if len(unknown) > 0 {
			p.note(row.place.Row, fmt.Sprintf("areas with no value for the weight (%s): %s", rule.description, p.areas.ListCodes(unknown)), "given no share")
		}
		if len(shapeless) > 0 {
			p.note(row.place.Row, "areas with no geometry: "+p.areas.ListCodes(shapeless), fmt.Sprintf("their share spread over the rest of %q", row.label.Area))
		}
		return weights, nil
	}
	return nil, row.refuse("none of its %d areas has any weight (%s), so its %d head of %s would be lost; choose another weight, or add a [[census.species_weight]] to fall back on",
		len(row.Areas), p.weights[len(p.weights)-1].description, row.head(), p.series.species)
}
