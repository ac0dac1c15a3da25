package naadsm

import (
	"math"
	"strconv"

	"github.com/hato-epi/hato/engine"
)

// A sheet replays outbreaks day by day and prints a row for each day.
// Variables add their columns to it, and hook into the replay whatever those need.
type sheet struct {
	*Tables
	columns    []column
	stateTable *stateTable
	// shared holds the tallies that several variables read, by name.
	shared map[string]any
	err    error

	needsExposures, needsPrevalences bool

	onRun, onMorning, onEvening []func()
	onEvent                     [][]func(*engine.Event) // by kind

	outbreak     *engine.Outbreak
	day, lastDay int32
	byDay        [][]*engine.Event
	rows         []byte
}

// share returns the sheet's tally of that name, and builds it when first asked.
func share[T any](s *sheet, name string, build func() *T) *T {
	if tally, built := s.shared[name].(*T); built {
		return tally
	}
	tally := build()
	s.shared[name] = tally
	return tally
}

func (t *Tables) newSheet(withVariables, withStates bool) *sheet {
	s := &sheet{Tables: t, shared: map[string]any{}, onEvent: make([][]func(*engine.Event), len(engine.KindNames()))}
	if withVariables {
		for _, r := range t.requests {
			variables[r.name](s, r)
		}
	}
	if withStates {
		s.stateTable = newStateTable(s)
	}
	return s
}

func (s *sheet) on(kind engine.Kind, handle func(*engine.Event)) {
	s.onEvent[kind] = append(s.onEvent[kind], handle)
}

func (s *sheet) header() []byte {
	row := []byte("Run,Day")
	for _, c := range s.columns {
		row = appendField(append(row, ','), c.name)
	}
	if s.stateTable != nil {
		row = s.stateTable.appendHeader(row)
	}
	return append(row, '\n')
}

// reportedOn gives the row that shows an event.
func (s *sheet) reportedOn(event *engine.Event) int32 {
	// Version 4 counts an infection on the day that it takes effect.
	if event.Kind == engine.Infected && s.parameters.Version >= 4 {
		return event.Day + 1
	}
	return max(event.Day, 1)
}

func (s *sheet) begin(outbreak *engine.Outbreak) {
	s.outbreak, s.lastDay = outbreak, outbreak.Totals.DurationDays
	for day := range s.byDay {
		s.byDay[day] = s.byDay[day][:0]
	}
	for len(s.byDay) <= int(s.lastDay) {
		s.byDay = append(s.byDay, nil)
	}
	for i := range outbreak.Events {
		if event := &outbreak.Events[i]; len(s.onEvent[event.Kind]) > 0 {
			if day := s.reportedOn(event); day <= s.lastDay {
				s.byDay[day] = append(s.byDay[day], event)
			}
		}
	}
	runAll(s.onRun)
}

func (s *sheet) write(outbreak *engine.Outbreak, out *orderedWriter) error {
	const bytesHeld = 1 << 20
	s.begin(outbreak)
	s.rows = s.rows[:0]
	for s.day = 1; s.day <= s.lastDay; s.day++ {
		runAll(s.onMorning)
		for _, event := range s.byDay[s.day] {
			for _, handle := range s.onEvent[event.Kind] {
				handle(event)
			}
		}
		runAll(s.onEvening)
		s.rows = s.appendRow(s.rows)
		if len(s.rows) > bytesHeld {
			if err := out.write(outbreak.Iteration, s.rows, false); err != nil {
				return err
			}
			s.rows = s.rows[:0]
		}
	}
	return out.write(outbreak.Iteration, s.rows, true)
}

func (s *sheet) appendRow(row []byte) []byte {
	row = strconv.AppendInt(row, int64(s.outbreak.Iteration), 10)
	row = strconv.AppendInt(append(row, ','), int64(s.day), 10)
	for i := range s.columns {
		row = append(row, ',')
		if c := &s.columns[i]; s.day%c.everyDays == 0 || s.day == s.lastDay {
			row = c.appendCell(row)
		}
	}
	if s.stateTable != nil {
		row = s.stateTable.appendCells(row)
	}
	return append(row, '\n')
}

func runAll(steps []func()) {
	for _, step := range steps {
		step()
	}
}

// onLastDay hides a value until the run ends.
func (s *sheet) onLastDay(value func() float64) func() float64 {
	return func() float64 {
		if s.day < s.lastDay {
			return math.NaN()
		}
		return value()
	}
}
