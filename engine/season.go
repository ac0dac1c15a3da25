package engine

import (
	"slices"
	"time"

	"github.com/hato-epi/hato/ingest/params"
)

// The year of the seasons has no leap day.
const daysInYear = 365

// monthOf gives the month of each day of the year. Both count from 0.
var monthOf = func() (months [daysInYear]uint8) {
	for day := range months {
		months[day] = uint8(time.Date(2001, time.January, 1+day, 0, 0, 0, 0, time.UTC).Month() - 1)
	}
	return months
}()

// installCalendar places each outbreak in the year. Where shipments have a year of dates, the seasons keep step with them.
func installCalendar(e *epidemic) {
	e.on.reset = append(e.on.reset, func() {
		stream := e.stream(forSeason, NoFarm)
		switch s := e.shipments; {
		case e.model.StartDay != nil:
			e.startOfYear = (e.model.StartDay.Whole(e.lend(stream)) + daysInYear - 1) % daysInYear
			if s != nil {
				s.startOn(e.startOfYear)
			}
		case s != nil && s.coversYear():
			e.startOfYear = s.dayOfYear(s.startDay - 1)
		default:
			e.startOfYear = int32(stream.IntN(daysInYear))
		}
	})
}

// inSeason returns a season's multiplier on a day of the outbreak, or before it. No season is 1.
func (e *epidemic) inSeason(season *params.Season, day int32) float64 {
	if season == nil {
		return 1
	}
	return (*season)[monthOf[((e.startOfYear+day)%daysInYear+daysInYear)%daysInYear]]
}

// peakOf returns a season's highest multiplier. Routes that plan ahead do so at the peak, and drop the excess on the day.
func peakOf(season *params.Season) float64 {
	if season == nil {
		return 1
	}
	return slices.Max(*season)
}

// coversYear allows for records that lack the first or last days of their year.
func (t *timetable) coversYear() bool { return t.periodDays >= daysInYear-14 }

// dayOfYear places a day of the recorded period in the year, from 0.
func (t *timetable) dayOfYear(day int32) int32 {
	date := time.Date(1970, time.January, 1+int(t.firstDate+day), 0, 0, 0, 0, time.UTC)
	return int32(time.Date(2001, date.Month(), date.Day(), 0, 0, 0, 0, time.UTC).YearDay() - 1)
}

// startOn moves the start on to the next recorded date that suits a day of the year, if the records have one.
func (s *shipments) startOn(dayOfYear int32) {
	for step := range s.periodDays {
		if day := (s.startDay + step) % s.periodDays; s.dayOfYear(day-1) == dayOfYear {
			s.startDay = day
			return
		}
	}
}
