package population

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/geo"
	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/random"
)

// mostFarms stops a wrong column from exhausting memory.
const mostFarms = 200_000_000

// Inputs are what a population is built from.
type Inputs struct {
	Areas   *ingest.Areas
	Counts  []ingest.Count
	Seed    uint64
	Workers int // 0 for every core; the result does not depend on it
}

// Build makes one farm for each farm counted, inside its area. Each farm keeps one species, which is also its type.
// Farms are in the order of their areas. Where a census contradicts itself, the issues say what was kept.
func Build(in Inputs) (*Population, []ingest.Issue, error) {
	if in.Areas == nil {
		return nil, nil, errors.New("a population needs boundaries")
	}
	bound, ok := in.Areas.Bound()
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
	issues := reconcileAll(stocks)
	if err := b.build(); err != nil {
		return nil, nil, err
	}
	return b.population, issues, nil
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
}

func (b *builder) build() error {
	if err := b.layOut(); err != nil {
		return err
	}
	p := b.population
	p.Farms = make([]Farm, b.firstFarm[len(b.stocks)])
	// Herds are drawn twice, first only to count them, so that they need no second copy in memory.
	b.firstHerd = make([]int, len(b.stocks)+1)
	err := b.eachArea(func(area int) error {
		if err := b.makeFarms(area); err != nil {
			return err
		}
		herds := 0
		b.eachHerd(area, func(Herd) { herds++ })
		b.firstHerd[area+1] = herds
		return nil
	})
	if err != nil {
		return err
	}
	for area := range b.stocks {
		b.firstHerd[area+1] += b.firstHerd[area]
	}
	p.Herds = make([]Herd, b.firstHerd[len(b.stocks)])
	return b.eachArea(func(area int) error {
		next := b.firstHerd[area]
		b.eachHerd(area, func(h Herd) { p.Herds[next], next = h, next+1 })
		return nil
	})
}

// layOut gives each area its range of farms, and lists the species and categories.
func (b *builder) layOut() error {
	p := b.population
	b.firstFarm = make([]int, len(b.stocks)+1)
	farms := 0
	for area, stocks := range b.stocks {
		for _, s := range stocks {
			if farms += int(s.farms); farms > mostFarms {
				return s.refuse("this brings the census to over %d farms; check the farms or mean_herd key", mostFarms)
			}
			p.Species = withName(p.Species, s.species)
			for _, c := range s.categories {
				p.Categories = withName(p.Categories, c.name)
			}
		}
		b.firstFarm[area+1] = farms
	}
	p.Types = slices.Clone(p.Species)
	if max(len(p.Species), len(p.Categories)) > math.MaxUint16 {
		return fmt.Errorf("the census has more than %d species or categories", math.MaxUint16)
	}
	if farms == 0 {
		return errors.New("the census counts no farms and no animals; check the columns that [[census]] names")
	}
	return nil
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
