package engine

// An agenda holds tasks for days to come.
type agenda[T any] struct {
	days [][]T
	// latest bounds the days in use.
	latest  int32
	lastDay int32
	// waiting counts the tasks not yet taken, those after the last possible day included.
	waiting int
	// takenDay is the last day that had a task.
	takenDay int32
}

// newAgenda returns an agenda that is emptied before each iteration.
func newAgenda[T any](e *epidemic) *agenda[T] {
	a := &agenda[T]{lastDay: int32(e.model.Stop.MaxDays), days: make([][]T, e.model.Stop.MaxDays+1)}
	e.on.reset = append(e.on.reset, func() {
		for day := range a.latest + 1 {
			a.days[day] = a.days[day][:0]
		}
		a.latest, a.waiting, a.takenDay = 0, 0, 0
	})
	return a
}

func (a *agenda[T]) add(day int32, task T) {
	a.waiting++
	if day <= a.lastDay {
		a.days[day], a.latest = append(a.days[day], task), max(a.latest, day)
	}
}

// busy reports whether tasks are left, or one was done today: as in NAADSM, the outbreak then goes on for another day.
func (a *agenda[T]) busy(today int32) bool { return a.waiting > 0 || a.takenDay == today }

// take hands over a day's tasks in order, including any that are added for that day meanwhile.
func (a *agenda[T]) take(day int32, do func(T)) {
	for i := 0; i < len(a.days[day]); i++ {
		a.waiting, a.takenDay = a.waiting-1, day
		do(a.days[day][i])
	}
	a.days[day] = a.days[day][:0]
}
