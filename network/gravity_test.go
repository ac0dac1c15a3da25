package network

import (
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/population"
)

// villages puts cattle farms in five clusters; every third farm also keeps pigs, in two categories.
func villages(farms int, widthKm float64) *population.Population {
	p, stream := &population.Population{Species: []string{"cattle", "pigs"}}, random.New(1, "villages")
	for i := range int32(farms) {
		village := float64(i % 5)
		p.Farms = append(p.Farms, population.Farm{
			ID: strconv.Itoa(int(i)), XKm: widthKm * (village*village + stream.Float64()), YKm: widthKm * (village + stream.Float64()),
		})
		p.Herds = append(p.Herds, population.Herd{Farm: i, Animals: 1 + int32(40*stream.Exp())})
		if i%3 == 0 {
			p.Herds = append(p.Herds, population.Herd{Farm: i, Animals: 5, Species: 1}, population.Herd{Farm: i, Animals: 25, Species: 1, Category: 1})
		}
	}
	return p
}

func heads(p *population.Population) [][2]float64 {
	head := make([][2]float64, len(p.Farms))
	for _, herd := range p.Herds {
		head[herd.Farm][herd.Species] += float64(herd.Animals)
	}
	return head
}

type link struct{ species, origin, destination int }

// pairByPair returns every link's share of the shipments, straight from the formula.
func pairByPair(p *population.Population, scaleKm, decay, originPower, destinationPower float64) map[link]float64 {
	head, shares, total := heads(p), map[link]float64{}, 0.0
	for species := range p.Species {
		for i, from := range p.Farms {
			if head[i][species] == 0 {
				continue
			}
			sends, pulls, allPulls := math.Pow(head[i][species], originPower), make([]float64, len(p.Farms)), 0.0
			for j, to := range p.Farms {
				if i != j && head[j][species] > 0 {
					pulls[j] = math.Pow(head[j][species], destinationPower) * math.Pow(1+math.Hypot(from.XKm-to.XKm, from.YKm-to.YKm)/scaleKm, -decay)
					allPulls += pulls[j]
				}
			}
			for j, pull := range pulls {
				shares[link{species, i, j}] = sends * pull / allPulls
			}
			total += sends
		}
	}
	for l := range shares {
		shares[l] /= total
	}
	return shares
}

func TestGravityMatchesThePairByPairModel(t *testing.T) {
	farms := villages(120, 10)
	// Many short years test the first, loosest bounds as well as the tight ones of a long year.
	for years, decay := range map[int]float64{1: 1.7, 1000: 2} {
		const shipments = 200_000
		spec := &ingest.GravitySpec{
			ShipmentsPerYear: shipments / years, DistanceScaleKm: new(8.0), DistanceExponent: &decay,
			OriginExponent: new(0.5), DestinationExponent: new(1.0),
		}
		seen := map[link]float64{}
		for seed := range uint64(years) {
			n, _ := build(t, Inputs{Population: farms, Gravity: spec, Seed: seed})
			for _, s := range n.Shipments {
				seen[link{int(s.Species), int(n.Holdings[s.Origin].Farm), int(n.Holdings[s.Destination].Farm)}]++
			}
		}
		var chi2, links, rareSeen, rareExpected float64
		for l, share := range pairByPair(farms, 8, decay, 0.5, 1) {
			if expected := share * shipments; expected < 5 {
				rareSeen, rareExpected = rareSeen+seen[l], rareExpected+expected
			} else {
				chi2, links = chi2+(seen[l]-expected)*(seen[l]-expected)/expected, links+1
			}
		}
		rare := (rareSeen - rareExpected) * (rareSeen - rareExpected) / rareExpected
		if p := (distuv.ChiSquared{K: links}).Survival(chi2 + rare); p < 0.001 || rare > 12 {
			t.Errorf("%d years: χ² = %.0f on %.0f links; %.0f rare shipments, want %.0f", years, chi2, links, rareSeen, rareExpected)
		}
	}
}

func TestGeneratedShipmentsAreValidAndRepeatable(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		farms := villages(rapid.IntRange(2, 80).Draw(t, "farms"), rapid.SampledFrom([]float64{0, 1, 300}).Draw(t, "width"))
		in := Inputs{Population: farms, Seed: rapid.Uint64().Draw(t, "seed"), Gravity: &ingest.GravitySpec{
			ShipmentsPerYear: 200, Year: 1972, DistanceScaleKm: new(0.1), DistanceExponent: new(rapid.Float64Range(0, 8).Draw(t, "decay")),
			DestinationExponent: new(rapid.Float64Range(0, 3).Draw(t, "pull")), HerdShare: new(rapid.Float64Range(0, 1).Draw(t, "share")),
		}}
		n, _ := build(t, in)
		if again, _ := build(t, in); !reflect.DeepEqual(n, again) || len(n.Shipments) != 200 {
			t.Fatal("want the same 200 shipments from the same seed")
		}
		head, day := heads(farms), int32(730)
		for _, s := range n.Shipments {
			from, to := n.Holdings[s.Origin].Farm, n.Holdings[s.Destination].Farm
			if !s.Generated || from == to || head[to][s.Species] == 0 || s.Animals < 1 || float64(s.Animals) > head[from][s.Species] || s.Day < day || s.Day >= 730+366 {
				t.Fatalf("bad shipment %+v", s)
			}
			day = s.Day
		}
	})
}

func TestGravitySaysWhatItMadeUp(t *testing.T) {
	_, issues := build(t, Inputs{Population: villages(9, 1), Gravity: &ingest.GravitySpec{ShipmentsPerYear: 5, HerdShare: new(0.5)}})
	if len(issues) != 2 || !strings.Contains(issues[0].Action, "generated 5 shipments") ||
		!strings.Contains(issues[1].Action, "distance_scale_km = 20") || strings.Contains(issues[1].Action, "herd_share") {
		t.Errorf("issues: %+v", issues)
	}
}

func TestGravityRefusals(t *testing.T) {
	for want, farms := range map[string]*population.Population{"needs farms": nil, "at least two farms": villages(1, 1)} {
		if _, _, err := Build(Inputs{Population: farms, Gravity: &ingest.GravitySpec{ShipmentsPerYear: 1}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkGravityOnTwoMillionFarms(b *testing.B) {
	farms := villages(2_000_000, 100)
	farms.Herds = slices.DeleteFunc(farms.Herds, func(h population.Herd) bool { return h.Species != 0 })
	for b.Loop() {
		build(b, Inputs{Population: farms, Gravity: &ingest.GravitySpec{ShipmentsPerYear: 1_000_000}})
	}
}
