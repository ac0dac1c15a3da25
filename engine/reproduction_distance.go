package engine

import (
	"context"
	"math"
	"slices"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/spatial"
)

func (r *reproducer) sumByDistance(ctx context.Context, sum spatial.Sum) error {
	sum.EachPair = r.exact
	sum.Add = func(farm int32, index, alert float64) {
		r.add(r.result.ByDistance, farm, [phases]float64{index, alert})
	}
	return sum.Run(ctx, r.workers)
}

func (r *reproducer) byKernel(ctx context.Context, _ *route) error {
	k := r.kernel
	responses := map[*[phases]course]*spatial.Response{}
	byType := make([]*spatial.Response, len(r.courses))
	for kind, courses := range r.courses {
		if courses != nil && responses[courses] == nil {
			responses[courses] = r.hazardResponse(source{courses: courses, season: k.season})
		}
		byType[kind] = responses[courses]
	}
	targets := k.sizes.targets
	spared := func(p spatial.Point) bool { return p.Weight == 0 || !r.catches(p.ID) }
	if slices.ContainsFunc(targets.Points(), spared) {
		targets = spatial.NewTree(slices.DeleteFunc(slices.Clone(targets.Points()), spared))
	}
	return r.sumByDistance(ctx, spatial.Sum{
		Sources: k.sizes.targets, Targets: spatial.NewTargets(targets), Curve: spatial.NewCurve(k.curve.at, k.curve.rangeKm),
		Source: func(farm int32) (float64, *spatial.Response) {
			if response := byType[r.farms[farm].Type]; response != nil {
				return float64(k.sizes.transmission[farm]), response
			}
			return 0, nil
		},
	})
}

func (r *reproducer) byLocalSpread(ctx context.Context, _ *route) error {
	p := r.model.LocalSpread
	byBand := make([]bySize[[][phases]float64], len(r.courses))
	for kind := range byBand {
		byBand[kind] = newBySize(r.within.bySize(kind), func(animals int32) (infected [][phases]float64) {
			infects := r.everInfects(r.sheddingSource(kind, animals, p.Season))
			for _, probability := range p.Probability {
				infected = append(infected, infects(min(p.Scale*probability, 1/peakOf(p.Season))))
			}
			return infected
		})
	}
	bands, coarseness := r.bandsOf(func(kind int) bool { return r.courses[kind] != nil }), r.coarseness(0.25)
	return r.eachSource(ctx, func() func(int32) {
		counts := make([]float64, len(p.BandKm))
		return func(farm int32) {
			f := &r.farms[farm]
			bands.Count(counts, f.XKm, f.YKm, p.BandKm, coarseness)
			counts[0]-- // itself
			below, above, share := byBand[f.Type].around(f.Animals)
			for band, count := range counts {
				each := between(below[band], above[band], share)
				r.add(r.result.ByDistance, farm, [phases]float64{count * each[asIndex], count * each[onAlert]})
			}
		}
	})
}

// An areaSource is what the response of local-area or airborne spread depends on, apart from herd size.
type areaSource struct {
	kind   int
	hazard bool
	season *params.Season
}

func (r *reproducer) byAreaSpread(ctx context.Context, rules []params.AreaSpread) error {
	responses, targets := r.responses, r.targets
	pair := func(rule *params.AreaSpread) *params.Pair { return &rule.Pair }
	for from, row := range byPair(r.epidemic, "", rules, pair) {
		for to, rule := range row {
			if rule == nil || !reachesAnything(rule) || r.courses[from] == nil || r.courses[to] == nil {
				continue
			}
			k := newAreaKernel(r.epidemic, rule, to, NoCause)
			key := areaSource{from, k.decay == inverse, rule.Season}
			if responses[key] == nil {
				responses[key] = r.areaResponses(key)
			}
			if targets[k.targets] == nil {
				targets[k.targets] = spatial.NewTargets(k.targets)
			}
			if err := r.sumByDistance(ctx, r.areaSum(k, from, targets[k.targets], responses[key])); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *reproducer) areaResponses(s areaSource) bySize[*spatial.Response] {
	sizeMatters := r.within.bySize(s.kind) && r.within.sheddingChart[s.kind] == nil
	return newBySize(sizeMatters, func(animals int32) *spatial.Response {
		if s.hazard {
			return r.hazardResponse(r.sheddingSource(s.kind, animals, s.season))
		}
		return r.probabilityResponse(r.sheddingSource(s.kind, animals, s.season))
	})
}

func (r *reproducer) areaSum(k *areaKernel, from int, targets *spatial.Targets,
	responses bySize[*spatial.Response],
) spatial.Sum {
	const certain = 1e12 // stands for the infinite constant of a probability of 1
	k.strength = 1
	sum := spatial.Sum{Sources: r.world.byHerdSize[from](), Targets: targets}
	sum.Curve = spatial.NewCurve(k.perWeight, math.Inf(1))
	sum.Source = func(farm int32) (float64, *spatial.Response) {
		animals := r.farms[farm].Animals
		response, above, share := responses.around(animals)
		if share > 0.5 {
			response = above
		}
		if k.decay == inverse {
			return min(k.constant, certain) * float64(animals), response
		}
		return float64(r.world.sizeFactors()[farm]), response
	}
	if k.BearingEnd-k.BearingStart < 360 {
		sum.Facing = k.facing
	}
	return sum
}

// facing is the share of an arc, around an offset from the source, that lies within the rule's bearings.
func (k *areaKernel) facing(dx, dy, halfWidthKm float64) float64 {
	if halfWidthKm == 0 {
		if dx == 0 && dy == 0 || k.downwind(&spatial.Point{X: k.x + dx, Y: k.y + dy}) {
			return 1
		}
		return 0
	}
	const degrees = 180 / math.Pi
	width, half := math.Mod(k.BearingEnd-k.BearingStart+360, 360), halfWidthKm/math.Sqrt(dx*dx+dy*dy)*degrees
	// upTo measures the bearings within the rule's, from two turns before its start.
	upTo := func(bearing float64) float64 {
		turns := math.Floor(bearing / 360)
		return turns*width + min(bearing-360*turns, width)
	}
	bearing := math.Atan2(dx, dy)*degrees - k.BearingStart + 720
	return (upTo(bearing+half) - upTo(bearing-half)) / (2 * half)
}
