package surveillance

import (
	"cmp"
	"container/heap"
	"math"
	"slices"
)

// A group is sites that are alike in some way, less those already in the plan.
type group struct {
	sites []int32
	// doubt is how many standard errors are taken off its gain.
	doubt float64
}

// Greedy adds, again and again, the site that gains most days for its price, until the budget is spent.
//
// A single farm is seldom infected in enough outbreaks to tell its worth from luck. So each grouping puts the sites in
// classes, and a class offers its next site at its mean gain, less caution × √(2 ln classes) standard errors: the luck that
// the best of so many would have. Sites are offered in the order given. Gains fall as the plan grows, so only the
// best offer is weighed again (Minoux 1978).
func (t *Trial) Greedy(budget, caution float64, order []int32, groupings [][]int32) (plan []int32) {
	var queue offers
	taken, byOutbreak := make([]bool, len(t.design.Sites)), make([]float64, len(t.outbreaks))
	for i, g := range t.design.groups(order, groupings, caution) {
		if gain := t.gainOf(&g, byOutbreak); gain > 0 {
			queue = append(queue, offer{group: g, serial: i, gain: gain})
		}
	}
	// A large plan grows by a five-hundredth of its budget between weighings.
	round, left, spentInRound := 0, budget*(1+1e-9), 0.0
	for heap.Init(&queue); len(queue) > 0; {
		switch best := &queue[0]; {
		case len(best.sites) == 0:
			heap.Pop(&queue)
		case best.round < round:
			best.sites = slices.DeleteFunc(best.sites, func(site int32) bool { return taken[site] || t.design.Sites[site].Price > left })
			best.round, best.gain = round, t.gainOf(&best.group, byOutbreak)
			heap.Fix(&queue, 0)
		default:
			site := best.sites[0]
			if best.sites = best.sites[1:]; taken[site] || t.design.Sites[site].Price > left {
				continue
			}
			t.Add(site)
			plan, taken[site], left = append(plan, site), true, left-t.design.Sites[site].Price
			if spentInRound += t.design.Sites[site].Price; spentInRound >= budget/500 {
				round, spentInRound = round+1, 0
			}
		}
	}
	return plan
}

func (d *Design) groups(order []int32, groupings [][]int32, caution float64) (all []group) {
	for _, classOf := range groupings {
		first, indexOf := len(all), map[int32]int{}
		for _, site := range order {
			if d.Sites[site].Share == 0 {
				continue
			}
			i, found := indexOf[classOf[site]]
			if !found {
				i, all = len(all), append(all, group{})
				indexOf[classOf[site]] = i
			}
			all[i].sites = append(all[i].sites, site)
		}
		for i := first; i < len(all); i++ {
			all[i].doubt = caution * math.Sqrt(2*math.Log(float64(len(indexOf))))
		}
	}
	return all
}

// gainOf needs a zero for each outbreak as scratch space, and leaves it so.
func (t *Trial) gainOf(g *group, byOutbreak []float64) float64 {
	var price, days, squares float64
	for _, site := range g.sites {
		price += t.design.Sites[site].Price
		t.weigh(site, byOutbreak)
	}
	for _, site := range g.sites {
		for _, h := range t.hits[t.first[site]:t.first[site+1]] {
			gained := byOutbreak[h.outbreak]
			days, squares, byOutbreak[h.outbreak] = days+gained, squares+gained*gained, 0
		}
	}
	return (days - g.doubt*math.Sqrt(squares)) / max(price, 1e-300)
}

// An offer is a group's gain for its price, as it was in a round.
type offer struct {
	group
	serial, round int
	gain          float64
}

type offers []offer

func (o offers) Len() int      { return len(o) }
func (o offers) Swap(i, j int) { o[i], o[j] = o[j], o[i] }
func (o offers) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(o[j].gain, o[i].gain), cmp.Compare(o[i].serial, o[j].serial)) < 0
}
func (o *offers) Push(x any) { *o = append(*o, x.(offer)) }

func (o *offers) Pop() any {
	*o = (*o)[:len(*o)-1]
	return nil
}

// Ranked takes the sites of the highest merit that the budget allows. Ties go by the order given.
func (d *Design) Ranked(order []int32, merit []float64, budget float64) []int32 {
	order = slices.Clone(order)
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(merit[b], merit[a]) })
	return d.First(order, budget)
}

// First takes sites in order, passing over those that the budget no longer allows.
func (d *Design) First(order []int32, budget float64) (plan []int32) {
	for _, site := range order {
		if s := d.Sites[site]; s.Share > 0 && s.Price <= budget*(1+1e-9) {
			plan, budget = append(plan, site), budget-s.Price
		}
	}
	return plan
}
