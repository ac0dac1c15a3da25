package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/hato-epi/hato/ingest/params"
)

// A queue holds farms that wait for a team. Rules give each pair of reason and production type a priority number,
// lowest first. The wait counts before the number, after it, or between the number's two criteria, as the order
// says; in the last case a reason or a type ranks by the lowest number that it has.
type queue struct {
	*epidemic
	order params.Order
	// lowest holds the lowest priority of each reason or type, whichever comes first in the order.
	lowest []int
	notYet *agenda[ticket]
	heap   []ticket
	// credit carries fractions of a day's capacity over to the next.
	credit  float64
	waiting int
	leftDay int32
}

// A ticket is one request for a farm. The queue's owner knows whether it still stands.
type ticket struct {
	record        *record
	first, second int32 // the keys of the order; ties go by the farms' own order
	third         int32
	day, serial   int32
	cause         Cause
}

func newQueue(e *epidemic, order params.Order) *queue {
	if order == nil {
		order = params.Order{params.ByReason, params.ByType, params.ByWait}
	}
	q := &queue{
		epidemic: e, order: order, notYet: newAgenda[ticket](e),
		lowest: slices.Repeat([]int{math.MaxInt32}, max(len(causeNames), len(e.world.types))),
	}
	e.on.reset = append(e.on.reset, func() { q.heap, q.credit, q.waiting, q.leftDay = q.heap[:0], 0, 0, 0 })
	return q
}

func (q *queue) group(cause Cause, kind int) *int {
	if q.order[0] == params.ByReason {
		return &q.lowest[cause]
	}
	return &q.lowest[kind]
}

// rank declares a reason's priorities, by production type.
func (q *queue) rank(cause Cause, priorities []*int) {
	for kind, priority := range priorities {
		if priority != nil {
			group := q.group(cause, kind)
			*group = min(*group, *priority)
		}
	}
}

// add makes a ticket that can be served from a day on.
func (q *queue) add(r *record, cause Cause, priority int, readyDay, serial int32) {
	t := ticket{record: r, second: q.day, third: int32(priority), day: q.day, serial: serial, cause: cause}
	switch params.ByWait {
	case q.order[1]:
		t.first = int32(*q.group(cause, int(q.farms[r.farm].Type)))
	case q.order[2]:
		t.first = int32(priority)
	}
	q.notYet.add(readyDay, t)
}

// serve hands over tickets in order, until the day's capacity is used. do says whether a ticket used any.
func (q *queue) serve(capacity float64, do func(*ticket) bool) {
	q.notYet.take(q.day, q.push)
	q.credit += min(capacity, math.MaxInt32)
	teams := math.Floor(q.credit + 1e-9)
	for q.credit -= teams; teams > 0 && len(q.heap) > 0; {
		// The ticket just beyond the heap's end is the one that was popped.
		if q.pop(); do(&q.heap[:len(q.heap)+1][len(q.heap)]) {
			teams--
		}
	}
}

// leave notes that a farm no longer waits, served or not.
func (q *queue) leave() { q.waiting, q.leftDay = q.waiting-1, q.day }

// busy reports whether any farm waited today, unless the programme has begun and will never have capacity again.
func (q *queue) busy(capacity params.Chart, startDays int) bool {
	days := q.daysSinceDetection()
	exhausted := capacity != nil && days > float64(startDays) && capacity.At(days-1) == 0 &&
		!slices.ContainsFunc(capacity, func(point []float64) bool { return point[0] >= days && point[len(point)-1] > 0 })
	return q.leftDay == q.day || q.waiting > 0 && !exhausted
}

func (t *ticket) before(u *ticket) bool {
	return cmp.Or(t.first-u.first, t.second-u.second, t.third-u.third, t.record.farm-u.record.farm) < 0
}

// push and pop are container/heap's, which would allocate for each ticket.
func (q *queue) push(t ticket) {
	q.heap = append(q.heap, t)
	for i := len(q.heap) - 1; i > 0 && q.heap[i].before(&q.heap[(i-1)/2]); i = (i - 1) / 2 {
		q.heap[i], q.heap[(i-1)/2] = q.heap[(i-1)/2], q.heap[i]
	}
}

func (q *queue) pop() {
	h, last := q.heap, len(q.heap)-1
	h[0], h[last] = h[last], h[0]
	q.heap = h[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && h[child+1].before(&h[child]) {
			child++
		}
		if !h[child].before(&h[i]) {
			return
		}
		h[i], h[child] = h[child], h[i]
	}
}
