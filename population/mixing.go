package population

import (
	"fmt"
	"math"
	"slices"

	"github.com/hato-epi/hato/internal/random"
)

// countHerds shares out the herds that population.farms leaves for species whose farms the census did not count.
func (b *builder) countHerds() error {
	var uncounted []*stock
	var spareHead []int64
	var counted, countedHead int64
	for _, s := range slices.Concat(b.stocks...) {
		if s.counted {
			counted, countedHead = counted+s.farms, countedHead+s.head
		} else if s.head > 0 {
			uncounted, spareHead = append(uncounted, s), append(spareHead, s.head-1)
		}
	}
	switch {
	case len(uncounted) == 0 && b.Spec.Farms > 0 && b.Spec.MixedShare > 0:
		return b.refuse("the census counts the farms of every species, so farms already decides how many are mixed; remove farms or mixed_share")
	case len(uncounted) == 0:
		return nil
	case b.Spec.Farms == 0:
		return uncounted[0].refuse("the census counts head but not farms; give it farms or mean_herd, or give [population] the national total, farms")
	}
	least, head := int64(len(uncounted)), int64(len(uncounted))+sum(spareHead)
	herds := int64(math.Round(float64(b.farmsToAdd())*(1+b.Spec.MixedShare))) - counted
	if herds < least && countedHead > 0 {
		herds = int64(float64(head) * float64(counted) / float64(countedHead))
		b.note("the species whose farms are counted leave too few of population.farms for the others", "gave the others the same mean herd, on mixed farms")
	}
	herds = min(max(herds, least), head)
	for i, more := range apportion(herds-least, spareHead, spareHead) {
		uncounted[i].farms = 1 + more
	}
	b.note(fmt.Sprintf("the census does not count the farms that keep %d head", head),
		fmt.Sprintf("assumed %d herds, of the same mean size in every area and species, to fit population.farms", herds))
	return nil
}

func (b *builder) farmsToAdd() int64 { return int64(b.Spec.Farms) - b.knownInAreas }

// countFarms returns each area's farms: its herds, less those that join another species' farm.
func (b *builder) countFarms() ([]int64, error) {
	n := len(b.stocks)
	herds, inPairs, beyondPairs := make([]int64, n), make([]int64, n), make([]int64, n)
	for area, stocks := range b.stocks {
		var commonest int64
		for _, s := range stocks {
			herds[area], commonest = herds[area]+s.farms, max(commonest, s.farms)
		}
		inPairs[area] = min(herds[area]-commonest, herds[area]/2)
		beyondPairs[area] = herds[area] - commonest - inPairs[area]
	}
	total, pairs := sum(herds), sum(inPairs)
	joining := int64(math.Round(float64(total) * b.Spec.MixedShare / (1 + b.Spec.MixedShare)))
	if b.Spec.Farms > 0 {
		most := pairs + sum(beyondPairs)
		if joining = total - b.farmsToAdd(); joining < 0 || joining > most {
			return nil, b.refuse("farms is %d, but the herds can make only from %d to %d farms; change farms, or lower mixed_share if it is given",
				b.Spec.Farms, b.knownInAreas+total-most, b.knownInAreas+total)
		}
	} else if joining > pairs {
		joining = pairs
		b.note(fmt.Sprintf("too few herds share an area with another species for a mixed_share of %g", b.Spec.MixedShare),
			fmt.Sprintf("made %.1f%% of farms mixed", 100*float64(pairs)/float64(total-pairs)))
	}
	paired, crowded := apportion(min(joining, pairs), herds, inPairs), apportion(max(0, joining-pairs), herds, beyondPairs)
	for area := range herds {
		herds[area] -= paired[area] + crowded[area]
	}
	return herds, nil
}

// house gives each of an area's herds a farm. Farms of one species come first, and then the mixed ones.
func house(stocks []*stock, farms int64, stream random.Stream) {
	herds, most := make([]int64, len(stocks)), make([]int64, len(stocks))
	for i, s := range stocks {
		herds[i] = s.farms
	}
	joining := sum(herds) - farms
	mixed := min(joining, farms)
	for i := range most {
		most[i] = min(herds[i], mixed)
	}
	waiting, order, farm := apportion(joining+mixed, herds, most), make([]int, len(stocks)), int32(0)
	for i, s := range stocks {
		order[i], s.alone, s.farmOf = i, int(s.farms-waiting[i]), make([]int32, 0, s.farms)
		for range s.alone {
			s.farmOf, farm = append(s.farmOf, farm), farm+1
		}
	}
	// Systematic sampling: a species joins a farm with chance waiting / farms left, never twice, and none is left over.
	rng := stream.Rand()
	for left := mixed; left > 0; left, farm = left-1, farm+1 {
		rng.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		position := rng.Int64N(left)
		for _, i := range order {
			if position += waiting[i]; position >= left {
				position, waiting[i], stocks[i].farmOf = position-left, waiting[i]-1, append(stocks[i].farmOf, farm)
			}
		}
	}
}

// apportion divides total in proportion to weights, giving no part more than its cap.
// The caps must hold the total, and a part with a positive cap needs a positive weight.
func apportion(total int64, weights, caps []int64) []int64 {
	parts, open := make([]int64, len(weights)), slices.Clone(weights)
	for total > 0 && sum(open) > 0 {
		for i, more := range scaleTo(total, open) {
			more = min(more, caps[i]-parts[i])
			if parts[i], total = parts[i]+more, total-more; parts[i] == caps[i] {
				open[i] = 0
			}
		}
	}
	return parts
}

func sum(values []int64) (total int64) {
	for _, value := range values {
		total += value
	}
	return total
}
