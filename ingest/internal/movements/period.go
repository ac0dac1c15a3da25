package movements

import (
	"fmt"
	"time"

	"github.com/hato-epi/hato/internal/problem"
)

// LongPause is the Problem of the issue that records a long time without movements.
const LongPause = "no movement is recorded for over a quarter of the period; a date may be mistyped"

const mostPeriodDays = 36_500

// checkPeriod looks for stray dates. The period is replayed whole, so one of them would thin out all trade.
func (r *certificateReader) checkPeriod() error {
	if len(r.list) == 0 {
		return nil
	}
	first, last := &r.list[0], &r.list[0]
	for i := range r.list {
		if c := &r.list[i]; c.Day < first.Day {
			first = c
		} else if c.Day > last.Day {
			last = c
		}
	}
	describe := func(c *Certificate) string {
		return fmt.Sprintf("%s (%s, row %d)", time.Unix(int64(c.Day)*86400, 0).UTC().Format(time.DateOnly), r.files.names[c.File], c.Row)
	}
	if last.Day-first.Day > mostPeriodDays {
		return &problem.Problem{File: r.files.names[last.File], Message: fmt.Sprintf(
			"the movements run from %s to %s, over the limit of %d days: check the keys date and date_order", describe(first), describe(last), mostPeriodDays)}
	}
	onDay := make([]*Certificate, last.Day-first.Day+1)
	for i := range r.list {
		onDay[r.list[i].Day-first.Day] = &r.list[i]
	}
	// Among few records, or within two months, a pause is no sign of a mistake.
	const leastRecords, leastPauseDays = 100, 62
	before := first
	for _, c := range onDay {
		if c == nil {
			continue
		}
		if pause := int(c.Day - before.Day); len(r.list) >= leastRecords && pause > max(leastPauseDays, len(onDay)/4) {
			r.issues = append(r.issues, problem.Issue{
				File: r.files.names[c.File], Problem: LongPause, Action: fmt.Sprintf("kept the pause from %s to %s", describe(before), describe(c)),
			})
		}
		before = c
	}
	return nil
}
