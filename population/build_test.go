package population_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/population"
)

func squares(n int) *ingest.Areas {
	areas := &ingest.Areas{}
	for i := range n {
		corner := orb.Point{float64(i%50) - 75, float64(i/50) - 12}
		square := orb.Bound{Min: corner, Max: orb.Point{corner[0] + 1, corner[1] + 1}}
		areas.List = append(areas.List, ingest.Area{Code: fmt.Sprint(i), Shape: orb.MultiPolygon{square.ToPolygon()}})
	}
	return areas
}

func class(minHead, maxHead int, farms int64) ingest.Count {
	return ingest.Count{Measure: ingest.MeasureSizeClass, MinHead: minHead, MaxHead: maxHead, Value: farms}
}

func category(name string, head int64) ingest.Count {
	return ingest.Count{Measure: ingest.MeasureCategory, Label: name, Value: head}
}

func row(area, species string, head, farms int64, more ...ingest.Count) []ingest.Count {
	counts := append([]ingest.Count{{Measure: ingest.MeasureAnimals, Value: head}, {Measure: ingest.MeasureFarms, Value: farms}}, more...)
	for i := range counts {
		counts[i].File, counts[i].Row, counts[i].Area, counts[i].Species = "census.csv", 2, area, species
	}
	return counts
}

func build(t rapid.TB, in population.Inputs) (*population.Population, []ingest.Issue) {
	t.Helper()
	p, issues, err := population.Build(in)
	if err != nil {
		t.Fatal(err)
	}
	inHerds := make([]int32, len(p.Farms))
	for i, herd := range p.Herds {
		if herd.Animals <= 0 || i > 0 && herd.Farm < p.Herds[i-1].Farm {
			t.Fatalf("herd %d is empty or out of order: %+v", i, herd)
		}
		inHerds[herd.Farm] += herd.Animals
	}
	ids := map[string]bool{}
	for i, farm := range p.Farms {
		if farm.Animals != inHerds[i] || ids[farm.ID] {
			t.Fatalf("%+v repeats an id, or differs from its herds' %d head", farm, inHerds[i])
		}
		ids[farm.ID] = true
	}
	return p, issues
}

func headByCategory(p *population.Population) (byName map[string]int64, total int64) {
	byName = map[string]int64{}
	for _, herd := range p.Herds {
		byName[p.Categories[herd.Category]] += int64(herd.Animals)
		total += int64(herd.Animals)
	}
	return byName, total
}

func TestAConsistentCensusIsMetExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		small, large := rapid.Int64Range(1, 200).Draw(t, "small"), rapid.Int64Range(0, 40).Draw(t, "large")
		least, most := small+11*large, 10*small+500*large
		head := rapid.OneOf(rapid.Just(least), rapid.Just(most), rapid.Int64Range(least, most)).Draw(t, "head")
		young := rapid.Int64Range(0, head).Draw(t, "young")
		counts := row("0", "cattle", head, small+large, class(11, 500, large), class(1, 10, small), category("young", young), category("adult", head-young))
		p, issues := build(t, population.Inputs{Areas: squares(1), Counts: counts, Seed: rapid.Uint64().Draw(t, "seed")})
		var gotSmall, gotLarge int64
		for _, farm := range p.Farms {
			if farm.Animals >= 1 && farm.Animals <= 10 {
				gotSmall++
			} else if farm.Animals > 10 && farm.Animals <= 500 {
				gotLarge++
			}
		}
		got, total := headByCategory(p)
		if gotSmall != small || gotLarge != large || total != head || got["young"] != young || len(issues) > 0 {
			t.Fatalf("%d small, %d large, head %v, issues %v", gotSmall, gotLarge, got, issues)
		}
	})
}

func TestAnyCensusKeepsItsTotals(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		few, many := rapid.Int64Range(0, 60), rapid.Int64Range(0, 1<<31-1)
		head, farms := many.Draw(t, "head"), rapid.Int64Range(1, 60).Draw(t, "farms")
		counts := row("0", "cattle", head, farms, class(1, 5, few.Draw(t, "a")), class(50, 50, few.Draw(t, "b")), class(90, 0, few.Draw(t, "c")),
			category("x", many.Draw(t, "x")), category("y", many.Draw(t, "y")), category("z", many.Draw(t, "z")))
		p, _ := build(t, population.Inputs{Areas: squares(1), Counts: counts})
		if _, total := headByCategory(p); total != head || int64(len(p.Farms)) != farms {
			t.Fatalf("%d head on %d farms", total, len(p.Farms))
		}
	})
}

func TestRepairsAreRecorded(t *testing.T) {
	for _, c := range []struct {
		counts          []ingest.Count
		problem, action string
	}{
		{row("0", "pigs", 9, 0), "9 head but no farms", "added to hold them: 1"},
		{row("0", "pigs", 3, 5), "fewer than its 5 farms", "left empty: 2"},
		{row("0", "pigs", 30, 2, class(51, 0, 2)), "fewer than the 102", "smaller than their class"},
		{row("0", "pigs", 30, 2, class(1, 10, 2)), "more than the 20", "may exceed"},
		{row("0", "pigs", 30, 4, class(1, 10, 2)), "hold 2 farms, but the total is 4", "scaled the classes"},
		{row("0", "pigs", 30, 4, class(1, 10, 0)), "hold 0 farms", "without classes"},
		{row("0", "pigs", 30, 4, category("sows", 40)), "categories hold 40", "scaled the categories"},
		{row("0", "pigs", 30, 4, category("sows", 10)), "20 head of pigs are in no category", `"other"`},
	} {
		p, issues := build(t, population.Inputs{Areas: squares(1), Counts: c.counts})
		wantIssue(t, issues, c.problem, c.action)
		if _, total := headByCategory(p); total != c.counts[0].Value {
			t.Errorf("%s: %d head", c.problem, total)
		}
	}
}

func TestHerdSizesAreSkewed(t *testing.T) {
	p, _ := build(t, population.Inputs{Areas: squares(1), Counts: row("0", "cattle", 400000, 10000)})
	var sizes []int32
	for _, farm := range p.Farms {
		sizes = append(sizes, farm.Animals)
	}
	slices.Sort(sizes)
	if median, top := sizes[5000], sizes[9900]; median > 25 || top < 200 {
		t.Errorf("with a mean of 40, the median is %d and the 99th percentile %d", median, top)
	}
}

func TestFarmsDependOnTheSeedAndTheirOwnAreaAlone(t *testing.T) {
	own := slices.Concat(row("0", "pigs", 900, 20), row("0", "cattle", 900, 30, category("cows", 400)))
	in := population.Inputs{Areas: squares(3), Counts: slices.Concat(row("2", "cattle", 70, 7), own), Seed: 1, Workers: 1}
	first, _ := build(t, in)
	if got := first.Types[first.Farms[0].Type] + " " + first.Types[first.Farms[30].Type]; got != "cattle pigs" {
		t.Errorf("types: %s", got)
	}
	if id := first.Farms[30].ID; id != "0-00031" {
		t.Errorf("id: %s", id)
	}
	in.Workers = 3
	slices.Reverse(in.Counts)
	if again, _ := build(t, in); !reflect.DeepEqual(first, again) {
		t.Error("workers or the order of counts changed the population")
	}
	in.Counts = own
	if alone, _ := build(t, in); !slices.Equal(alone.Farms, first.Farms[:50]) {
		t.Error("another area changed the farms")
	}
	in.Seed = 2
	if other, _ := build(t, in); other.Farms[0].Lon == first.Farms[0].Lon {
		t.Error("the seed changed nothing")
	}
}

func TestBuildRefusals(t *testing.T) {
	areas := squares(2)
	areas.List[1].Shape = orb.MultiPolygon{{{{-74, -12}, {-73, -12}, {-74, -12}}}}
	for want, counts := range map[string][]ingest.Count{
		"no such area":           row("9", "pigs", 5, 1),
		"encloses no ground":     row("1", "pigs", 5, 1),
		"not a possible count":   row("0", "pigs", -5, 1),
		"no possible herd":       row("0", "pigs", 5, 1, class(9, 3, 1)),
		"counts no farms":        row("0", "pigs", 0, 0),
		"check the farms or":     row("0", "pigs", 1e9, 1e9),
		`"herds" is not a measu`: row("0", "pigs", 5, 1, ingest.Count{Measure: "herds"}),
	} {
		if _, _, err := population.Build(population.Inputs{Areas: areas, Counts: counts}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func BenchmarkBuild(b *testing.B) {
	for _, farms := range []int64{2_000_000, 20_000_000} {
		b.Run(fmt.Sprint(farms), func(b *testing.B) {
			in := population.Inputs{Areas: squares(1000)}
			for _, area := range in.Areas.List {
				in.Counts = append(in.Counts, row(area.Code, "cattle", farms/50, farms/1000)...)
			}
			for b.Loop() {
				if _, _, err := population.Build(in); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
