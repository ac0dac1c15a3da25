package surveillance

import (
	"cmp"
	"container/heap"
	"slices"
)

// Greedy adds, again and again, the site that gains most days for its price, until the budget is spent or none gains any.
// A site's gain only falls as others are added, so few need weighing again (Minoux 1978).
func (t *Trial) Greedy(budget float64) (plan []int32) {
	var queue offers
	for site, s := range t.design.Sites {
		if s.Share > 0 && t.Infections(int32(site)) > 0 {
			queue = append(queue, offer{int32(site), 0, t.weigh(int32(site), false) / s.Price})
		}
	}
	for heap.Init(&queue); len(queue) > 0 && queue[0].gain > 0; {
		switch best, price := &queue[0], t.design.Sites[queue[0].site].Price; {
		case price > budget*(1+1e-9):
			heap.Pop(&queue)
		case best.planned < len(plan):
			best.planned, best.gain = len(plan), t.weigh(best.site, false)/price
			heap.Fix(&queue, 0)
		default:
			t.Add(best.site)
			plan, budget = append(plan, best.site), budget-price
			heap.Pop(&queue)
		}
	}
	return plan
}

// An offer is a site's gain for its price when the plan had so many sites.
type offer struct {
	site    int32
	planned int
	gain    float64
}

type offers []offer

func (o offers) Len() int      { return len(o) }
func (o offers) Swap(i, j int) { o[i], o[j] = o[j], o[i] }
func (o offers) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(o[j].gain, o[i].gain), cmp.Compare(o[i].site, o[j].site)) < 0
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
