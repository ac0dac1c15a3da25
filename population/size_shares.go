package population

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/random"
)

// farmSizes are the ranges of total head that population.size_shares names.
type farmSizes []ingest.FarmSize

func (sizes farmSizes) of(head int32) int {
	return sort.Search(len(sizes)-1, func(i int) bool { return int(head) <= sizes[i].MaxHead })
}

// meetSizeShares ranks the farms by their head as first drawn, gives each a range by its rank, and draws the herds again
// within those ranges. Where some areas lack the head for their ranges, it asks more of the others.
func (b *builder) meetSizeShares(sizes farmSizes) {
	const mostRounds, closeEnough = 12, 0.0005
	added := b.population.Farms[b.firstFarm[0]:]
	if len(sizes) == 0 {
		return
	}
	drawn := make([]int32, len(added))
	for i := range added {
		drawn[i] = added[i].Animals
	}
	for _, s := range slices.Concat(b.stocks...) {
		s.drawn = s.sizes
	}
	aim := make([]float64, len(sizes))
	var best []float64
	built, leastMiss := b.sharesBuilt(sizes), math.Inf(1)
	for i, size := range sizes {
		// Registered farms fill part of each range already.
		aim[i] = size.Share * float64(len(added)+int(b.knownInAreas))
	}
	for _, farm := range b.population.Farms[:b.firstFarm[0]] {
		if farm.Area != NoArea {
			aim[sizes.of(farm.Animals)]--
		}
	}
	for round := 1; len(added) > 0; round++ {
		b.resizeAll(sizes, rangesByRank(drawn, aim, b.stream.Named("ranks")))
		built = b.sharesBuilt(sizes)
		miss := sizes.miss(built)
		if miss < leastMiss {
			best, leastMiss = slices.Clone(aim), miss
		}
		if miss < closeEnough || round > mostRounds {
			break
		}
		for i, size := range sizes {
			aim[i] += (size.Share - built[i]) * float64(len(added))
		}
		if round == mostRounds {
			aim = best
		}
	}
	b.reportShares(sizes, built)
}

func (sizes farmSizes) miss(built []float64) (worst float64) {
	for i, size := range sizes {
		worst = max(worst, math.Abs(size.Share-built[i]))
	}
	return worst
}

func (b *builder) sharesBuilt(sizes farmSizes) []float64 {
	shares, farms := make([]float64, len(sizes)), 0.0
	for i := range b.population.Farms {
		if farm := &b.population.Farms[i]; farm.Area != NoArea {
			shares[sizes.of(farm.Animals)]++
			farms++
		}
	}
	for i := range shares {
		shares[i] /= farms
	}
	return shares
}

func (b *builder) reportShares(sizes farmSizes, built []float64) {
	const onePoint = 0.01
	var wanted, got []string
	for i, size := range sizes {
		wanted = append(wanted, fmt.Sprintf("%.1f%% of %s", 100*size.Share, size.Label))
		got = append(got, fmt.Sprintf("%.1f%% of %s", 100*built[i], size.Label))
	}
	what := "size_shares asks for farms with " + strings.Join(wanted, ", ") + " head"
	if sizes.miss(built) > onePoint {
		what += ", which could not be met with the census's figures"
	}
	b.note(what, "built "+strings.Join(got, ", "))
}

// rangesByRank gives the smallest farms the first range, and so on, in the proportions of aim. Ties fall at random.
func rangesByRank(head []int32, aim []float64, stream random.Stream) []int32 {
	const top = 1 << 18 // larger farms rank as equals
	weights := make([]int64, len(aim))
	for i, farms := range aim {
		weights[i] = 1 + int64(1000*max(0, farms))
	}
	tied := make([]int64, min(slices.Max(head), top)+1)
	for _, h := range head {
		tied[min(h, top)]++
	}
	type quota struct {
		size  int32
		farms int64
	}
	quotas, left, size := make([][]quota, len(tied)), scaleTo(int64(len(head)), weights), int32(0)
	for h, farms := range tied {
		for farms > 0 {
			taken := min(farms, left[size])
			quotas[h], farms = append(quotas[h], quota{size, taken}), farms-taken
			if left[size] -= taken; left[size] == 0 {
				size++
			}
		}
	}
	ranges := make([]int32, len(head))
	for farm, h := range head {
		h = min(h, top)
		pick, q := int64(stream.IntN(int(tied[h]))), quotas[h]
		for pick >= q[0].farms {
			pick, q = pick-q[0].farms, q[1:]
		}
		ranges[farm] = q[0].size
		q[0].farms--
		tied[h]--
	}
	return ranges
}

func (b *builder) resizeAll(sizes farmSizes, ranges []int32) {
	_ = b.eachArea(func(area int) error {
		b.resize(area, sizes, ranges[b.firstFarm[area]-b.firstFarm[0]:b.firstFarm[area+1]-b.firstFarm[0]])
		b.addUpHerds(area)
		return nil
	})
}

// resize draws an area's herds again, species by species. Each takes its part of what its farm's range still needs and allows.
func (b *builder) resize(area int, sizes farmSizes, ranges []int32) {
	type budget struct{ needed, allowed, drawn int64 } // the first two are head above the herds' minimums
	budgets, stocks := make([]budget, len(ranges)), b.stocks[area]
	for farm, size := range ranges {
		budgets[farm] = budget{needed: int64(sizes[size].MinHead), allowed: int64(cmp.Or(sizes[size].MaxHead, mostHead))}
	}
	byCensus := make([][]draftHerd, len(stocks))
	for i, s := range stocks {
		byCensus[i] = s.drafts(b.streamFor(s, "sizes"))
		for herd, farm := range s.farmOf {
			least, f := int64(byCensus[i][herd].minHead), &budgets[farm]
			f.needed, f.allowed, f.drawn = f.needed-least, f.allowed-least, f.drawn+int64(s.drawn[herd])
		}
	}
	for i, s := range stocks {
		drafts, rng := make([]draftHerd, len(s.farmOf)), b.streamFor(s, "resizes").Rand()
		for herd, farm := range s.farmOf {
			f, class := budgets[farm], byCensus[i][herd]
			part := func(head int64) int32 {
				return int32(min(max(0, head)*int64(s.drawn[herd])/max(1, f.drawn), int64(class.room)))
			}
			least, room := class.minHead+part(f.needed), part(f.allowed)-part(f.needed)
			if sizes[ranges[farm]].MaxHead == 0 {
				drafts[herd] = draftHerd{drawWeight(min(float64(room+1)/2, float64(least)), rng), least, room}
			} else {
				drafts[herd] = draftHerd{logUniformWeight(least, room, rng.Float64()), least, room}
			}
		}
		s.loosen(drafts, byCensus[i])
		s.sizes = s.fit(drafts)
		for herd, farm := range s.farmOf {
			extra, f := int64(s.sizes[herd]-byCensus[i][herd].minHead), &budgets[farm]
			f.needed, f.allowed, f.drawn = f.needed-extra, f.allowed-extra, f.drawn-int64(s.drawn[herd])
		}
	}
}

// logUniformWeight gives the weight that, at scale 1, puts a herd at quantile u of a log-uniform size over its range.
// It fills the top of a range, which the weights of the first draw leave nearly empty.
func logUniformWeight(least, room int32, u float64) float64 {
	if room == 0 {
		return 1
	}
	low := float64(max(1, least))
	filled := min(0.99, low*math.Expm1(u*math.Log1p(float64(room)/low))/float64(room))
	return max(float64(room)*filled/(1-filled), 1e-9)
}

// loosen frees as few herds from their farms' ranges as lets the drafts hold the stock's head.
func (s *stock) loosen(drafts, byCensus []draftHerd) {
	var least, most int64
	for _, h := range drafts {
		least, most = least+int64(h.minHead), most+h.maxHead()
	}
	if least <= s.head && s.head <= most {
		return
	}
	gain := func(herd int) int64 {
		if least > s.head {
			return int64(drafts[herd].minHead - byCensus[herd].minHead)
		}
		return min(byCensus[herd].maxHead(), s.head) - drafts[herd].maxHead()
	}
	order := make([]int, len(drafts))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(gain(j), gain(i)) })
	for _, herd := range order {
		if least <= s.head && s.head <= most {
			return
		}
		least += int64(byCensus[herd].minHead - drafts[herd].minHead)
		most += byCensus[herd].maxHead() - drafts[herd].maxHead()
		drafts[herd] = byCensus[herd]
	}
}
