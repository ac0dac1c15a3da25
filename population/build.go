package population

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/geo"
	"github.com/hato-epi/hato/internal/locate"
	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/random"
)

// mostFarms stops a wrong column from exhausting memory.
const mostFarms = 50_000_000

// Inputs are what a population is built from.
type Inputs struct {
	Areas   *ingest.Areas
	Counts  []ingest.Count
	Spec    ingest.PopulationSpec // its Seed is not read
	Terrain ingest.Terrain
	// Known, if not nil, holds registered farms, with their areas, to top up to the census.
	Known *Population
	// File names the project file in issues and problems.
	File    string
	Seed    uint64
	Workers int // 0 for every core; the result does not depend on it
}

// Build makes the farms that a census counts, each inside its area. Known farms come first, and the rest in the order
// of their areas. The issues say what was assumed, and what was kept where the figures contradict one another.
func Build(in Inputs) (*Population, []ingest.Issue, error) {
	if in.Areas == nil {
		return nil, nil, errors.New("a population needs boundaries")
	}
	bound, ok := in.Areas.Extent()
	if !ok {
		return nil, nil, errors.New("no area has a polygon")
	}
	projection, err := geo.NewEqualArea(bound)
	if err != nil {
		return nil, nil, err
	}
	stocks, err := gatherStocks(in.Areas, in.Counts)
	if err != nil {
		return nil, nil, err
	}
	b := &builder{
		Inputs: in, stocks: stocks, projection: projection, stream: random.New(in.Seed, "population"),
		population: &Population{Projection: projection.Definition()},
	}
	if err := b.plan(); err != nil {
		return nil, nil, err
	}
	if err := b.build(); err != nil {
		return nil, nil, err
	}
	return b.population, append(b.issues, slices.Concat(b.areaIssues...)...), nil
}

// reconcileAll reports uncategorised head once a table, since naming only some categories is usual.
func reconcileAll(stocks [][]*stock) []ingest.Issue {
	type census struct{ file, species string }
	var issues []ingest.Issue
	var partial []census
	unclaimed := map[census]int64{}
	for _, s := range slices.Concat(stocks...) {
		if head, c := s.reconcile(), (census{s.file, s.species}); head > 0 {
			if unclaimed[c] == 0 {
				partial = append(partial, c)
			}
			unclaimed[c] += head
		}
		issues = append(issues, s.issues...)
	}
	for _, c := range partial {
		issues = append(issues, ingest.Issue{
			File: c.file, Problem: fmt.Sprintf("%d head of %s are in no category", unclaimed[c], c.species),
			Action: fmt.Sprintf("put in the category %q", otherCategory),
		})
	}
	return issues
}

type builder struct {
	Inputs
	stocks     [][]*stock // by area
	projection *geo.Projection
	stream     random.Stream
	population *Population
	// firstFarm and firstHerd say where each area's part begins, and end with the totals.
	firstFarm, firstHerd []int

	knownInAreas   int64
	knownIDs       map[string]bool
	speciesOfKnown []string
	excluded       *locate.Finder
	rasterUsed     atomic.Bool
	issues         []ingest.Issue
	areaIssues     [][]ingest.Issue
}

func (b *builder) refuse(format string, args ...any) error {
	return &ingest.Problem{File: b.File, Message: "population: " + fmt.Sprintf(format, args...)}
}

func (b *builder) note(what, action string) {
	b.issues = append(b.issues, ingest.Issue{File: b.File, Problem: what, Action: action})
}

func (b *builder) noteArea(area int, what, action string) {
	b.areaIssues[area] = append(b.areaIssues[area], ingest.Issue{File: b.File, Problem: "area " + b.Areas.List[area].Code + ": " + what, Action: action})
}

// plan settles the figures of every stock, and gives each area its range of farms.
func (b *builder) plan() error {
	if b.Known == nil {
		b.Known = &Population{}
	} else if err := b.takeKnown(); err != nil {
		return err
	}
	if err := b.countHerds(); err != nil {
		return err
	}
	b.issues = append(b.issues, reconcileAll(b.stocks)...)
	if err := b.listNames(); err != nil {
		return err
	}
	farms, err := b.countFarms()
	if err != nil {
		return err
	}
	b.firstFarm = []int{len(b.Known.Farms)}
	for area, count := range farms {
		b.firstFarm = append(b.firstFarm, b.firstFarm[area]+int(count))
	}
	if b.firstFarm[len(farms)] == 0 {
		return errors.New("the census counts no farms and no animals; check the columns that [[census]] names")
	}
	return b.population.CheckTypeRules(b.Spec.Types, b.File)
}

// listNames lists the species and categories.
func (b *builder) listNames() error {
	p, herds := b.population, 0
	for _, s := range slices.Concat(b.stocks...) {
		if herds += int(s.farms); herds > mostFarms {
			return s.refuse("this brings the census to over %d million farms, which is the limit; check the farms or mean_herd key", mostFarms/1_000_000)
		}
		p.Species = withName(p.Species, s.species)
		for _, c := range s.categories {
			p.Categories = withName(p.Categories, c.name)
		}
	}
	if max(len(p.Species)+len(b.Spec.Types)+len(b.Known.Types), len(p.Categories)) >= math.MaxUint16 {
		return fmt.Errorf("the census has more than %d species or categories", math.MaxUint16-1)
	}
	return nil
}

func (b *builder) build() error {
	sizes, err := b.Spec.FarmSizes()
	if err != nil {
		return b.refuse("%v", err)
	}
	p, known := b.population, len(b.Known.Farms)
	p.Farms, b.knownIDs = make([]Farm, b.firstFarm[len(b.stocks)]), make(map[string]bool, known)
	for i, farm := range b.Known.Farms {
		p.Farms[i], b.knownIDs[farm.ID] = farm, true
	}
	if err := project(p.Farms[:known], b.projection); err != nil {
		return err
	}
	b.excluded, b.areaIssues = newExclusions(b.Terrain.Excluded), make([][]ingest.Issue, len(b.stocks))
	if err := b.eachArea(b.makeFarms); err != nil {
		return err
	}
	if b.Terrain.CellsIn != nil && len(p.Farms) > known && !b.rasterUsed.Load() {
		return b.refuse("the raster has no positive cell in any area that has farms; check its crs, and that it is of the same place")
	}
	b.meetSizeShares(sizes)
	b.makeHerds()
	assignTypes(p, b.Spec.Types, func(farm int) string {
		if farm < known {
			return b.knownType(farm)
		} else if p.Farms[farm].Animals == 0 {
			return p.Species[p.Farms[farm].Type]
		}
		return ""
	})
	return nil
}

// makeHerds draws the herds twice, first only to count them, so that they need no second copy in memory.
func (b *builder) makeHerds() {
	p := b.population
	b.firstHerd = make([]int, len(b.stocks)+1)
	b.firstHerd[0] = len(b.Known.Herds)
	_ = b.eachArea(func(area int) error {
		herds := 0
		b.eachHerd(area, func(Herd) { herds++ })
		b.firstHerd[area+1] = herds
		return nil
	})
	for area := range b.stocks {
		b.firstHerd[area+1] += b.firstHerd[area]
	}
	p.Herds = make([]Herd, b.firstHerd[len(b.stocks)])
	b.copyKnownHerds()
	_ = b.eachArea(func(area int) error {
		next := b.firstHerd[area]
		b.eachHerd(area, func(h Herd) { p.Herds[next], next = h, next+1 })
		return nil
	})
}

func withName(sorted []string, name string) []string {
	if i, found := slices.BinarySearch(sorted, name); !found {
		return slices.Insert(sorted, i, name)
	}
	return sorted
}

func indexOf(sorted []string, name string) uint16 {
	i, _ := slices.BinarySearch(sorted, name)
	return uint16(i)
}

// eachArea runs work on the areas in parallel, and returns their errors in the areas' order.
func (b *builder) eachArea(work func(area int) error) error {
	workers := b.Workers
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	var group errgroup.Group
	group.SetLimit(workers)
	errs := make([]error, len(b.stocks))
	for area := range b.stocks {
		group.Go(func() error {
			errs[area] = work(area)
			return nil
		})
	}
	_ = group.Wait()
	var problems problem.List
	for _, err := range errs {
		problems.Add(err)
	}
	return problems.Err()
}
