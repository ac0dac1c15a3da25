package population_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/population"
)

var studyShares = map[string]float64{"1-8": 0.493, "9-38": 0.433, "39+": 0.074}

func headOnly(area, species string, head int64) []ingest.Count {
	return row(area, species, head, 0)[:1]
}

// herdSizes returns the head on each farm that keeps a species, by "area species", and the number of mixed farms.
func herdSizes(p *population.Population) (sizes map[string][]int64, mixed int) {
	sizes, species := map[string][]int64{}, make([]int, len(p.Farms))
	for i, h := range p.Herds {
		key := fmt.Sprint(p.Farms[h.Farm].Area, " ", p.Species[h.Species])
		if i == 0 || p.Herds[i-1].Farm != h.Farm || p.Herds[i-1].Species != h.Species {
			sizes[key] = append(sizes[key], 0)
			if species[h.Farm]++; species[h.Farm] == 2 {
				mixed++
			}
		}
		sizes[key][len(sizes[key])-1] += int64(h.Animals)
	}
	return sizes, mixed
}

func total(values []int64) (sum int64) {
	for _, value := range values {
		sum += value
	}
	return sum
}

func TestMixingAndSizeSharesKeepEveryCensusFigure(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := population.Inputs{Areas: squares(2), Seed: rapid.Uint64().Draw(t, "seed")}
		want := map[string][3]int64{}
		var least, most, young int64
		for _, area := range []string{"0", "1"} {
			commonest := int64(0)
			for _, species := range []string{"cattle", "goats", "pigs", "sheep"} {
				small, large := rapid.Int64Range(1, 40).Draw(t, "small"), rapid.Int64Range(0, 9).Draw(t, "large")
				head := rapid.Int64Range(small+11*large, 10*small+99*large).Draw(t, "head")
				in.Counts = append(in.Counts, row(area, species, head, small+large, class(1, 10, small), class(11, 99, large), category("young", head/3))...)
				want[area+" "+species] = [3]int64{head, small, large}
				commonest, most, young = max(commonest, small+large), most+small+large, young+head/3
			}
			least += commonest
		}
		in.Spec.Farms = int(rapid.Int64Range(least, most).Draw(t, "farms"))
		if rapid.Bool().Draw(t, "shares") {
			in.Spec.SizeShares = studyShares
		}
		p, _ := build(t, in)
		sizes, _ := herdSizes(p)
		for key, herds := range sizes {
			got := [3]int64{total(herds)}
			for _, head := range herds {
				if head <= 10 {
					got[1]++
				} else if head <= 99 {
					got[2]++
				}
			}
			if got != want[key] {
				t.Fatalf("%s: %v, want %v", key, got, want[key])
			}
		}
		empty := slices.ContainsFunc(p.Farms, func(f population.Farm) bool { return f.Animals == 0 })
		if byName, _ := headByCategory(p); len(p.Farms) != in.Spec.Farms || len(sizes) != len(want) || byName["young"] != young || empty {
			t.Fatalf("%d farms, %v, empty farms: %v", len(p.Farms), byName, empty)
		}
	})
}

func TestTheShareOfMixedFarms(t *testing.T) {
	in := population.Inputs{Areas: squares(1), Counts: slices.Concat(row("0", "cattle", 9000, 1000), row("0", "pigs", 2000, 250))}
	in.Spec.MixedShare = 0.25
	p, issues := build(t, in)
	if _, mixed := herdSizes(p); mixed != 250 || len(p.Farms) != 1000 || len(issues) > 0 {
		t.Errorf("%d mixed of %d, %v", mixed, len(p.Farms), issues)
	}
	in.Spec.MixedShare = 0.9
	_, issues = build(t, in)
	wantIssue(t, issues, "mixed_share of 0.9", "25.0%")
}

func likePeru(areas, farms int) population.Inputs {
	in := population.Inputs{Areas: squares(areas), Spec: ingest.PopulationSpec{Farms: farms, MixedShare: 0.4, SizeShares: studyShares}}
	for i, area := range in.Areas.List {
		for j, species := range []string{"alpacas", "cattle", "goats", "llamas", "pigs", "sheep"} {
			in.Counts = append(in.Counts, headOnly(area.Code, species, int64(farms/areas*(1+(i+j)%6)*2/3))...)
		}
	}
	return in
}

func TestSizeSharesAreMetOrReported(t *testing.T) {
	in := likePeru(10, 10000)
	for _, shares := range [][3]float64{{0.493, 0.433, 0.074}, {0.8, 0.1, 0.1}, {0.25, 0.73, 0.02}} {
		in.Spec.SizeShares = map[string]float64{"1-8": shares[0], "9-38": shares[1], "39+": shares[2]}
		p, _ := build(t, in)
		var small, large float64
		for _, farm := range p.Farms {
			if farm.Animals <= 8 {
				small++
			} else if farm.Animals > 38 {
				large++
			}
		}
		if _, mixed := herdSizes(p); len(p.Farms) != 10000 || mixed != 4000 || math.Abs(small/1e4-shares[0]) > 0.003 || math.Abs(large/1e4-shares[2]) > 0.003 {
			t.Errorf("want %v: %d farms, %d mixed, %v small, %v large", shares, len(p.Farms), mixed, small, large)
		}
	}
	in.Spec.SizeShares, in.Workers = map[string]float64{"1-99": 0.1, "100+": 0.9}, 1
	p, issues := build(t, in)
	wantIssue(t, issues, "could not be met", "built ")
	in.Workers = 3
	if again, _ := build(t, in); !reflect.DeepEqual(p, again) {
		t.Error("workers changed the population")
	}
}

func TestTypesFollowTheFirstRuleThatFits(t *testing.T) {
	in := population.Inputs{Areas: squares(4), Spec: ingest.PopulationSpec{Farms: 4}, Counts: slices.Concat(
		row("0", "cattle", 8, 1), row("0", "pigs", 2, 1), row("1", "cattle", 79, 1), row("1", "pigs", 21, 1),
		row("2", "pigs", 500, 1), row("3", "cattle", 10, 1, category("cows", 7)))}
	check := func(want string) {
		t.Helper()
		p, _ := build(t, in)
		var got []string
		for _, farm := range p.Farms {
			got = append(got, p.Types[farm.Type])
		}
		if strings.Join(got, " ") != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
	check("cattle mixed pigs cattle")
	in.Spec.Types = []ingest.TypeRule{
		{Name: "dairy", Categories: []string{"cows"}, MinShare: 0.7},
		{Name: "backyard", Species: []string{"pigs"}, MaxHead: new(20)}, {Name: "large", MinHead: 500},
	}
	check("backyard mixed large dairy")
}

func registered(t *testing.T, species string, head ...int32) *population.Population {
	t.Helper()
	r := &ingest.Register{Types: []string{species}, Type: make([]uint16, len(head)), Animals: head}
	for i := range head {
		r.IDs, r.LonLat = append(r.IDs, fmt.Sprintf("0-%05d", i+1)), append(r.LonLat, orb.Point{-74.5 + float64(i/2), -11.5})
	}
	p, _, err := population.FromRegister(r, "farms.csv", squares(2))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestARegisterIsToppedUp(t *testing.T) {
	p, issues := build(t, population.Inputs{Areas: squares(2), Known: registered(t, "Cattle", 5, 60, 90), Counts: slices.Concat(
		row("0", "cattle", 200, 10, class(1, 10, 8), class(11, 0, 2)), row("1", "cattle", 50, 4), row("1", "pigs", 9, 3))})
	sizes, _ := herdSizes(p)
	herds := slices.Sorted(slices.Values(sizes["0 cattle"]))
	if total(herds) != 200 || len(herds) != 10 || herds[7] > 10 || herds[8] <= 10 || len(sizes["1 cattle"]) != 1 || total(sizes["1 pigs"]) != 9 {
		t.Errorf("got %v", sizes)
	}
	if farm := p.Farms[1]; farm.Synthetic || farm.Animals != 60 || farm.Lon != -74.5 || p.Types[farm.Type] != "cattle" || !p.Farms[3].Synthetic {
		t.Errorf("got %+v", p.Farms)
	}
	wantIssue(t, issues, "90 head, above the census's 50", "kept the register")
}

func TestSynthesisRefusals(t *testing.T) {
	counted := slices.Concat(row("0", "cattle", 90, 10), row("0", "pigs", 90, 5))
	everything := []orb.Polygon{orb.Bound{Min: orb.Point{-80, -20}, Max: orb.Point{-70, 0}}.ToPolygon()}
	type spec = ingest.PopulationSpec
	for want, in := range map[string]population.Inputs{
		"only from 10 to 15 farms":    {Spec: spec{Farms: 9}},
		"farms is 16":                 {Spec: spec{Farms: 16}},
		"remove farms or mixed_share": {Spec: spec{Farms: 12, MixedShare: 0.2}},
		"counts head but not farms":   {Counts: headOnly("0", "goats", 9)},
		`did you mean "pigs"`:         {Spec: spec{Types: []ingest.TypeRule{{Name: "x", Species: []string{"pig"}}}}},
		"add up to 0.5":               {Spec: spec{SizeShares: map[string]float64{"1+": 0.5}}},
		"no gap or overlap":           {Spec: spec{SizeShares: map[string]float64{"1-8": 0.5, "8+": 0.5}}},
		"a share from 0 to 1":         {Spec: spec{SizeShares: map[string]float64{"1+": 100}}},
		"not a range of head":         {Spec: spec{SizeShares: map[string]float64{"small": 1}}},
		"count animals twice":         {Known: registered(t, "bovino", 5)},
		"leave no room":               {Terrain: ingest.Terrain{Excluded: everything}},
		"no positive cell in any":     {Terrain: ingest.Terrain{CellsIn: func(orb.Bound) []ingest.RasterCell { return nil }}},
	} {
		in.Areas, in.Counts = squares(2), append(in.Counts, counted...)
		if _, _, err := population.Build(in); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

// BenchmarkMixedFarms builds as many farms as Peru has, and ten times that.
func BenchmarkMixedFarms(b *testing.B) {
	for _, farms := range []int{1_986_750, 19_867_500} {
		b.Run(fmt.Sprint(farms), func(b *testing.B) {
			in := likePeru(1834, farms)
			b.ReportAllocs()
			for b.Loop() {
				if _, _, err := population.Build(in); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
