package costs

import (
	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/population"
)

// A Day holds what was spent on one day.
type Day struct {
	Appraisal, Euthanasia, Indemnity, Disposal, Cleaning float64
	VaccinationSetup, Vaccination                        float64
	Surveillance                                         float64
}

// A Ledger gives the costs of outbreaks day by day. Workers may share one.
type Ledger struct {
	meter  *Meter
	prices *Prices
}

// Daily makes the ledger of a model that has costs.
func Daily(model *params.Model, p *population.Population) (*Ledger, error) {
	prices, err := NewPrices(model, p.Types)
	if err != nil {
		return nil, err
	}
	return &Ledger{NewMeter(model, p), prices}, nil
}

// Days returns each day's amounts, from day 1 to the outbreak's last.
func (l *Ledger) Days(outbreak *engine.Outbreak) []Day {
	uses := make([][]Usage, outbreak.Totals.DurationDays)
	l.meter.read(outbreak, func(day int32, u Usage) { uses[day-1] = append(uses[day-1], u) })

	days := make([]Day, len(uses))
	today, earlier := l.meter.newCounters(), l.meter.newCounters()
	for i := range days {
		today.keepZones()
		for _, u := range uses[i] {
			today.add(u)
		}
		usage := today.list()
		for _, c := range l.prices.charges {
			*c.field(&days[i]) = c.amount(usage, func(u Usage) int64 { return *earlier.at(u) })
		}
		for _, u := range usage {
			earlier.add(u)
		}
	}
	return days
}
