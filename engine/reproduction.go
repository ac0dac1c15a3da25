package engine

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/hato-epi/hato/internal/spatial"
)

// Reproduction holds, by farm, the expected number of farms that it would infect in a susceptible country.
type Reproduction struct {
	// These are for the index case. Their sum is the farm's reproduction number.
	ByDistance, ByTrade, ByVisitors []float64
	// Alert is for a farm that is infected once the outbreak is known, by all routes.
	Alert []float64
	// Notes say what is left out or approximated.
	Notes []string
}

// Reproduction computes, without simulating, how many farms each farm would infect.
// The result depends neither on the index cases nor on the number of workers.
func (s *Simulation) Reproduction(ctx context.Context, workers int) (*Reproduction, error) {
	e := s.spare.Swap(nil)
	if e == nil {
		e = newEpidemic(s)
	}
	defer s.spare.Store(e)
	return newReproducer(e, workers).compute(ctx)
}

// A farm is infected in one of two phases: as the index case, or once the outbreak is known.
const (
	asIndex = iota
	onAlert
	phases
)

// exactFarms is the size of population up to which every pair of farms is taken by itself.
const exactFarms = 4096

// A reproducer computes a Reproduction. It reads the mechanisms of an epidemic that is not running.
type reproducer struct {
	*epidemic
	workers int
	exact   bool
	// courses is by production type, and nil for those that cannot catch the disease.
	courses []*[phases]course
	stops   [contactKinds]stops
	bands   map[string]*spatial.Bands
	// Local-area and airborne spread share these.
	responses map[areaSource]bySize[*spatial.Response]
	targets   map[*spatial.Tree]*spatial.Targets
	result    Reproduction
}

func newReproducer(e *epidemic, workers int) *reproducer {
	r := &reproducer{
		epidemic: e, workers: max(workers, 1), exact: len(e.world.stocked()) <= exactFarms,
		courses: coursesOf(e), stops: stopsOf(e), bands: map[string]*spatial.Bands{},
		responses: map[areaSource]bySize[*spatial.Response]{}, targets: map[*spatial.Tree]*spatial.Targets{},
	}
	for _, part := range []*[]float64{&r.result.ByDistance, &r.result.ByTrade, &r.result.ByVisitors, &r.result.Alert} {
		*part = make([]float64, len(e.farms))
	}
	return r
}

func (r *reproducer) compute(ctx context.Context) (*Reproduction, error) {
	// Routes without contact go first. The order of a sum decides its last digits.
	for _, contact := range [2]bool{false, true} {
		for _, route := range r.routes {
			if route.reproduce != nil && (route.contact != noContact) == contact {
				if err := route.reproduce(r, ctx, route); err != nil {
					return nil, err
				}
			}
		}
	}
	result := r.result
	result.Notes = r.limits()
	return &result, nil
}

func (r *reproducer) catches(farm int32) bool { return r.courses[r.farms[farm].Type] != nil }

func (r *reproducer) add(part []float64, farm int32, infected [phases]float64) {
	part[farm] += infected[asIndex]
	r.result.Alert[farm] += infected[onAlert]
}

// eachSource visits the farms that can catch the disease, near ones together, on all workers.
// newVisit is called for each run of farms, and may hold scratch space.
func (r *reproducer) eachSource(ctx context.Context, newVisit func() func(farm int32)) error {
	const runFarms = 8192
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(r.workers)
	tree := r.world.everyFarm
	if r.kernel != nil { // which spares building another
		tree = func() *spatial.Tree { return r.kernel.sizes.targets }
	}
	for run := range slices.Chunk(tree().Points(), runFarms) {
		group.Go(func() error {
			visit := newVisit()
			for i := 0; i < len(run) && ctx.Err() == nil; i++ {
				if r.catches(run[i].ID) {
					visit(run[i].ID)
				}
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}

// bandsOf counts the farms of some production types.
func (r *reproducer) bandsOf(included func(kind int) bool) *spatial.Bands {
	var kinds []int
	var farms []int32
	for kind, own := range r.world.farmsByType() {
		if included(kind) {
			kinds, farms = append(kinds, kind), append(farms, own...)
		}
	}
	key := fmt.Sprint(kinds)
	switch {
	case r.bands[key] != nil:
	case len(farms) == len(r.world.stocked()):
		r.bands[key] = spatial.NewBands(r.world.everyFarm())
	default:
		r.bands[key] = spatial.NewBands(r.world.tree(farms, func(int32) float32 { return 1 }))
	}
	return r.bands[key]
}

// coarseness is for [spatial.Bands.Count].
func (r *reproducer) coarseness(inLargePopulation float64) float64 {
	if r.exact {
		return 0
	}
	return inLargePopulation
}

// bySize holds what depends on a herd's size: for each size to 16 head, then for 8 sizes in each doubling.
// Each is made when first asked for, by any worker.
type bySize[T any] []func() T

const sizeShift = 52 - 3

func sizeStep(animals int32) int { return int(math.Float64bits(float64(animals))>>sizeShift) - 1023<<3 }

func sizeAt(step int) float64 { return math.Float64frombits(uint64(step+1023<<3) << sizeShift) }

func newBySize[T any](sizeMatters bool, build func(animals int32) T) bySize[T] {
	steps := make(bySize[T], sizeStep(math.MaxInt32)+2)
	for step := range steps {
		if steps[step] = steps[0]; step == 0 || sizeMatters {
			steps[step] = sync.OnceValue(func() T { return build(int32(min(sizeAt(step), math.MaxInt32))) })
		}
	}
	return steps
}

// around returns the values for the sizes on either side of a herd's, and the second one's share.
func (b bySize[T]) around(animals int32) (below, above T, share float64) {
	step := sizeStep(animals)
	below, share = b[step](), (float64(animals)-sizeAt(step))/(sizeAt(step+1)-sizeAt(step))
	if share == 0 {
		return below, below, 0
	}
	return below, b[step+1](), share
}

func between(below, above [phases]float64, share float64) [phases]float64 {
	for phase := range below {
		below[phase] += share * (above[phase] - below[phase])
	}
	return below
}
