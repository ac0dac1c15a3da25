package naadsm

import (
	"cmp"
	"math"

	"github.com/hato-epi/hato/engine"
)

// A task is work that farms wait for.
type task struct {
	stem                    string
	queued, cancelled, done engine.Kind
}

// A queue follows the farms that wait for a task.
type queue struct {
	// waiting is by type, and counts a farm once for each time that it is in the queue.
	waiting  []amount
	requests map[int32]int
	queueTotals
}

type queueTotals struct {
	// distinct counts each waiting farm once, and daysWaited sums it over the days.
	distinct, daysWaited         amount
	peaks                        [2]peak
	served, waitSum, longestWait int64
}

func (s *sheet) queue(t task) *queue {
	return share(s, t.stem, func() *queue {
		q := &queue{waiting: make([]amount, len(s.types)+1), requests: map[int32]int{}}
		s.onRun = append(s.onRun, func() {
			clear(q.waiting)
			clear(q.requests)
			q.queueTotals = queueTotals{}
		})
		s.onMorning = append(s.onMorning, func() {
			q.daysWaited[units] += q.distinct[units]
			q.daysWaited[animals] += q.distinct[animals]
		})
		s.on(t.queued, func(event *engine.Event) { q.change(s, event.Farm, 1) })
		s.on(t.cancelled, func(event *engine.Event) { q.change(s, event.Farm, -1) })
		s.on(t.done, func(event *engine.Event) {
			if q.change(s, event.Farm, -1) {
				q.served++
				q.waitSum += int64(event.Detail)
				q.longestWait = max(q.longestWait, int64(event.Detail))
			}
		})
		s.onEvening = append(s.onEvening, func() {
			for m := range q.peaks {
				q.peaks[m].observe(float64(q.waiting[0][m]), s.day)
			}
		})
		return q
	})
}

// change adds or removes one of a farm's requests. It reports false if there was none to remove.
func (q *queue) change(s *sheet, farm int32, step int) bool {
	before := q.requests[farm]
	if before+step < 0 {
		return false
	}
	q.requests[farm] = before + step
	typeIndex, head := s.describe(farm)
	q.waiting[0].add(int64(step), head)
	q.waiting[typeIndex].add(int64(step), head)
	if before == 0 || before+step == 0 {
		q.distinct.add(int64(step), head)
	}
	return true
}

func (all catalogue) addQueues() {
	for _, t := range []task{
		{"desw", engine.CullQueued, engine.CullCancelled, engine.Culled},
		{"vacw", engine.VaccinationQueued, engine.VaccinationCancelled, engine.Vaccinated},
	} {
		for m, letter := range measureLetters {
			name := t.stem + letter
			all[name] = func(s *sheet, r request) {
				s.eachType(r, func(i int, label string) { s.addCount(r, name+cmp.Or(label, "All"), &s.queue(t).waiting[i][m]) })
			}
			all[name+"Max"] = func(s *sheet, r request) {
				q := s.queue(t)
				s.addNumber(r, r.name, func() float64 { return q.peaks[m].value })
			}
			all[name+"MaxDay"] = func(s *sheet, r request) { s.addDay(r, r.name, &s.queue(t).peaks[m].day) }
			all[name+"DaysInQueue"] = func(s *sheet, r request) { s.addCount(r, r.name, &s.queue(t).daysWaited[m]) }
		}
		all[t.stem+"UTimeMax"] = waitingTime(t, func(q *queue) float64 { return float64(q.longestWait) })
		all[t.stem+"UTimeAvg"] = waitingTime(t, func(q *queue) float64 { return float64(q.waitSum) / float64(q.served) })
	}
}

// waitingTime has no value until a farm has been served.
func waitingTime(t task, days func(*queue) float64) variable {
	return func(s *sheet, r request) {
		q := s.queue(t)
		s.addNumber(r, r.name, func() float64 {
			if q.served == 0 {
				return math.NaN()
			}
			return days(q)
		})
	}
}
