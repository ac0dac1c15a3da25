package census

import (
	"fmt"
	"slices"

	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/table"
)

// mostSpreadSingly bounds the rows that are each rounded on their own. More are added up first, which is quicker,
// and keeps the rounding of many small rows from favouring the largest areas.
const mostSpreadSingly = 200

// A takerSet is the areas that share some stray figures.
type takerSet struct {
	areas   []int
	weights []float64
	where   string
	pooled  []int64
}

// spreadStrays shares each among the areas of its parent, or else of the whole table, in proportion to their own head.
func (p *censusPlacer) spreadStrays() {
	whole := p.takersAmong(slices.Sorted(slices.Values(p.order)), "the table")
	sets, takers := map[string]*takerSet{}, make([]*takerSet, len(p.strays))
	var fromAnywhere int64 // head with neither an area nor a parent on the map
	for i, stray := range p.strays {
		parent := table.Fold(stray.row.label.Parent)
		if sets[parent] == nil {
			sets[parent] = p.takersAmong(p.joiner.WithinParent(stray.row.label), fmt.Sprintf("%q", stray.row.label.Parent))
		}
		if takers[i] = sets[parent]; len(takers[i].areas) == 0 {
			if takers[i] = whole; len(stray.row.Areas) == 0 {
				fromAnywhere += stray.values[0]
			}
		}
	}
	if len(p.strays) == 0 || p.refusesToSpread(fromAnywhere, int64(sumOfWeights(whole.weights))) {
		return
	}
	for i, stray := range p.strays {
		if len(p.strays) > mostSpreadSingly {
			addFigures(takers[i].pooled, stray.values)
		} else {
			p.share(stray.values, takers[i])
		}
		p.noteRow(stray.row, stray.why, fmt.Sprintf("spread its %d head of %s over the other areas of %s, "+
			"in proportion to theirs", stray.values[0], p.series.species, takers[i].where))
	}
	sets[keyEnd] = whole
	for _, set := range sets {
		if slices.Max(set.pooled) > 0 {
			p.share(set.pooled, set)
		}
	}
}

func (p *censusPlacer) takersAmong(areas []int, where string) *takerSet {
	set := &takerSet{where: where, pooled: make([]int64, len(p.series.kinds))}
	for _, area := range areas {
		if figures := p.figures[area]; figures != nil && figures.values[0] > 0 {
			set.areas, set.weights = append(set.areas, area), append(set.weights, float64(figures.values[0]))
		}
	}
	return set
}

func (p *censusPlacer) share(values []int64, takers *takerSet) {
	for i, share := range splitFigures(p.series.kinds, values, takers.weights) {
		addFigures(p.figures[takers.areas[i]].values, share)
	}
}

// refusesToSpread stops the run when the areas would get more head from elsewhere than they have of their own.
func (p *censusPlacer) refusesToSpread(fromAnywhere, own int64) bool {
	if own > 0 && fromAnywhere <= own {
		return false
	}
	why := fmt.Sprintf("To spread them would swamp the map: they hold most of the %s (%s).",
		p.series.species, problem.HeadAndShare(fromAnywhere, fromAnywhere+own))
	if own == 0 {
		why = fmt.Sprintf("They cannot be spread, since no other area has %s; check area and join_to.", p.series.species)
	}
	for _, stray := range p.strays {
		if len(stray.row.Areas) == 0 {
			p.refuseUnmatched(stray.row, why)
		} else if own == 0 {
			p.problems.Add(stray.row.refuse(`%s, and no other area has %s to spread it over; set no_geometry = "drop"`,
				stray.why, p.series.species))
		}
	}
	return true
}
