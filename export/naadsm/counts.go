package naadsm

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/ingest/params"
)

// A tally counts the events of one reason on one type of farm.
type tally struct {
	today, total      amount
	firstDay, lastDay int32
}

func (t *tally) add(head int64, day int32) {
	t.today.add(1, head)
	t.total.add(1, head)
	t.firstDay, t.lastDay = cmp.Or(t.firstDay, day), day
}

// A counter holds a topic's tallies by reason, then type. Index 0 of either is the total.
type counter struct {
	topic   *topic
	tallies [][]tally
}

func (s *sheet) counter(t *topic) *counter {
	return share(s, "count "+t.stem+t.ending, func() *counter {
		c := &counter{topic: t}
		width := len(s.types) + 1
		all := make([]tally, (len(t.reasons)+1)*width)
		c.tallies = slices.Collect(slices.Chunk(all, width))
		reasonOf := make([]int, len(engine.CauseNames()))
		for i, r := range t.reasons {
			for _, cause := range r.causes {
				reasonOf[cause] = i + 1
			}
		}
		s.onRun = append(s.onRun, func() { clear(all) })
		s.onMorning = append(s.onMorning, func() {
			for i := range all {
				all[i].today = amount{}
			}
		})
		causeOf := s.causes(t)
		s.follow(t, func(event *engine.Event) {
			typeIndex, head := s.describe(event.Farm)
			add := func(byType []tally) {
				byType[0].add(head, s.day)
				byType[typeIndex].add(head, s.day)
			}
			if i := reasonOf[causeOf(event)]; i > 0 {
				add(c.tallies[i])
			}
			if !initial.covers(event.Cause) {
				add(c.tallies[0])
			}
		})
		return c
	})
}

// causes returns what gives the cause under which a topic counts an event.
func (s *sheet) causes(t *topic) func(*engine.Event) engine.Cause {
	if t.ifDead == engine.NoCause {
		return func(event *engine.Event) engine.Cause { return event.Cause }
	}
	c := s.census()
	return func(event *engine.Event) engine.Cause {
		if c.states[event.Farm] == params.Dead {
			return t.ifDead
		}
		return event.Cause
	}
}

// eachTally calls add for each tally that a request shows. The label of the total is empty.
func (s *sheet) eachTally(r request, t *topic, add func(label string, t *tally)) {
	c := s.counter(t)
	s.eachType(r, func(i int, typeLabel string) { add(typeLabel, &c.tallies[0][i]) })
	if r.brokenDown {
		for k, why := range t.reasons {
			s.eachType(r, func(i int, typeLabel string) { add(why.label+typeLabel, &c.tallies[k+1][i]) })
		}
	}
}

// eachCount is eachTally, but shows the initial states beside the total even without a break-down.
func (s *sheet) eachCount(r request, t *topic, add func(label string, t *tally)) {
	s.eachTally(r, t, add)
	if !r.brokenDown && t.reasons[0].label == initial.label {
		add(initial.label, &s.counter(t).tallies[1][0])
	}
}

func (all catalogue) addCounts() {
	for _, t := range []*topic{
		exposures, adequateExposures, infections, detections, destructions, vaccinations, exams, tests, traces, potentialTraces,
	} {
		for _, m := range []measure{units, animals} {
			fresh, cumulative := t.stem+"n"+measureLetters[m], t.stem+"c"+measureLetters[m]
			all[fresh+t.ending] = func(s *sheet, r request) {
				s.eachCount(r, t, func(label string, tally *tally) {
					if name := fresh + cmp.Or(label, "All") + t.ending; t.sinceReport {
						s.addIncrease(r, name, &tally.total[m])
					} else {
						s.addCount(r, name, &tally.today[m])
					}
				})
			}
			all[cumulative+t.ending] = func(s *sheet, r request) {
				s.eachCount(r, t, func(label string, tally *tally) {
					s.addCount(r, cumulative+cmp.Or(label, "All")+t.ending, &tally.total[m])
				})
			}
		}
	}
	for outcome, result := range map[string]uint16{
		"TruePos": engine.TruePositive, "TrueNeg": engine.TrueNegative, "FalsePos": engine.FalsePositive, "FalseNeg": engine.FalseNegative,
	} {
		t := &topic{stem: outcome, kinds: []engine.Kind{engine.Tested}, keep: withDetail(result)}
		for _, m := range []measure{units, animals} {
			all["tstc"+measureLetters[m]+outcome] = func(s *sheet, r request) {
				s.eachTally(r, t, func(label string, tally *tally) { s.addCount(r, r.name+label, &tally.total[m]) })
			}
		}
	}
}

// addIncrease adds a column of what a total has gained since it was last printed.
func (s *sheet) addIncrease(r request, name string, total *int64) {
	var printed int64
	s.onRun = append(s.onRun, func() { printed = 0 })
	s.addText(r, name, func(row []byte) []byte {
		row = strconv.AppendInt(row, *total-printed, 10)
		printed = *total
		return row
	})
}
