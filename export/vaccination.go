package export

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/hato-epi/hato/engine/compare"
	"github.com/hato-epi/hato/engine/risk/vaccination"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/columnar"
)

func percentiles(draws []float64, tail float64) (low, high float64) {
	sorted := slices.Sorted(slices.Values(draws))
	return stat.Quantile(tail, stat.Empirical, sorted, nil), stat.Quantile(1-tail, stat.Empirical, sorted, nil)
}

// WriteVaccinationRisk writes the tables vaccination_risk, vaccination_comparison, vaccination_calendars and vaccination_carriers.
func (f Folder) WriteVaccinationRisk(spec *ingest.VaccinationRiskSpec, outbreaks []ingest.MonthlyOutbreaks, a *vaccination.Assessment) error {
	return errors.Join(f.writeRiskIndex(spec, a), f.writeCalendarComparison(spec, a), f.writeCalendars(spec, a), f.writeCarriers(outbreaks, a))
}

func (f Folder) writeRiskIndex(spec *ingest.VaccinationRiskSpec, a *vaccination.Assessment) error {
	type row struct {
		calendar                                         string
		month                                            int32
		index, contacts, prevalence, unvaccinated, moved Estimate
		indexLow, indexHigh, contactsLow, contactsHigh   float64
	}
	var rows []row
	for _, o := range a.Outcomes {
		for j := range o.Index {
			r := row{
				calendar: o.Name, month: (spec.PredictFrom + ingest.Month(j)).FirstDay(), index: EstimateOf(o.Index[j]), contacts: EstimateOf(o.Expected[j]),
				prevalence: EstimateOf(a.Prevalence[j]), unvaccinated: EstimateOf(o.Unvaccinated[j]), moved: EstimateOf(a.Moved[j]),
			}
			r.indexLow, r.indexHigh = percentiles(o.Index[j], 0.05)
			r.contactsLow, r.contactsHigh = percentiles(o.Contacts[j], 0.05)
			rows = append(rows, r)
		}
	}
	return write(f, columnar.Table[row]{
		Name: "vaccination_risk", Description: "The monthly risk under each vaccination calendar.",
		Columns: slices.Concat([]columnar.Column[row]{
			columnar.Text("calendar", "Its name.", func(r *row) *string { return &r.calendar }),
			columnar.Date("month", "The month's first day.", func(r *row) *int32 { return &r.month }),
		}, estimateColumns("risk_index", "The mean probability that at least one unvaccinated calf is moved into contact with a carrier.", func(r *row) *Estimate { return &r.index }),
			estimateColumns("risky_contacts", "The mean number of such contacts.", func(r *row) *Estimate { return &r.contacts }),
			estimateColumns("residual_prevalence", "The mean share of all animals that are carriers.", func(r *row) *Estimate { return &r.prevalence }),
			estimateColumns("unvaccinated_rate", "The mean probability that a calf is moved unvaccinated in this month.", func(r *row) *Estimate { return &r.unvaccinated }),
			estimateColumns("moved", "The mean number of animals moved.", func(r *row) *Estimate { return &r.moved }),
			[]columnar.Column[row]{
				columnar.Float("risk_index_p05", "The index's 5th percentile.", func(r *row) *float64 { return &r.indexLow }),
				columnar.Float("risk_index_p95", "Its 95th.", func(r *row) *float64 { return &r.indexHigh }),
				columnar.Float("risky_contacts_p05", "The 5th percentile of the contacts.", func(r *row) *float64 { return &r.contactsLow }),
				columnar.Float("risky_contacts_p95", "Their 95th.", func(r *row) *float64 { return &r.contactsHigh }),
			}),
	}, place{}, rows)
}

// writeCalendarComparison follows the thesis: a calendar is safer if it is so in nearly all paired draws. The tail
// that is allowed is shared among the pairs of a month.
func (f Folder) writeCalendarComparison(spec *ingest.VaccinationRiskSpec, a *vaccination.Assessment) error {
	type row struct {
		calendar, against, safer string
		month                    int32
		mean                     compare.Difference
		low, high                float64
	}
	var rows []row
	pairs := len(a.Outcomes) * (len(a.Outcomes) - 1) / 2
	for i, o := range a.Outcomes {
		for _, other := range a.Outcomes[:i] {
			for j, index := range o.Index {
				r := row{calendar: o.Name, against: other.Name, month: (spec.PredictFrom + ingest.Month(j)).FirstDay(), mean: compare.Paired(index, other.Index[j], spec.Confidence, pairs)}
				r.low, r.high = percentiles(floats.SubTo(make([]float64, len(index)), index, other.Index[j]), (1-spec.Confidence)/float64(pairs))
				// Two indexes that are both 1 to five decimals do not differ.
				if least := 5e-6; r.high < -least {
					r.safer = o.Name
				} else if r.low > least {
					r.safer = other.Name
				}
				rows = append(rows, r)
			}
		}
	}
	return write(f, columnar.Table[row]{
		Name: "vaccination_comparison", Description: "Each pair of calendars in each month, on paired draws.",
		Columns: []columnar.Column[row]{
			columnar.Text("calendar", "One calendar.", func(r *row) *string { return &r.calendar }),
			columnar.Text("against", "The other.", func(r *row) *string { return &r.against }),
			columnar.Date("month", "The month's first day.", func(r *row) *int32 { return &r.month }),
			columnar.Float("difference", "The mean risk index of the one less that of the other.", func(r *row) *float64 { return &r.mean.Mean }),
			columnar.Float("difference_se", "Its Monte Carlo standard error.", func(r *row) *float64 { return &r.mean.StandardError }),
			columnar.Float("low", "The percentile of the differences at the significance level divided by the number of pairs.", func(r *row) *float64 { return &r.low }),
			columnar.Float("high", "The same from the top.", func(r *row) *float64 { return &r.high }),
			columnar.Text("safer", "The calendar with less risk, if both percentiles agree; else NULL.", func(r *row) *string { return &r.safer }),
		},
	}, place{}, rows)
}

func (f Folder) writeCalendars(spec *ingest.VaccinationRiskSpec, a *vaccination.Assessment) error {
	type row struct {
		calendar string
		month    int32
		share    float64
	}
	var rows []row
	for _, o := range a.Outcomes {
		for i, share := range o.Shares {
			rows = append(rows, row{o.Name, (spec.CampaignFrom + ingest.Month(i)).FirstDay(), share})
		}
	}
	return write(f, columnar.Table[row]{
		Name: "vaccination_calendars", Description: "The calendars, the one found by the search among them.",
		Columns: []columnar.Column[row]{
			columnar.Text("calendar", "Its name.", func(r *row) *string { return &r.calendar }),
			columnar.Date("month", "The month's first day.", func(r *row) *int32 { return &r.month }),
			columnar.Float("share", "The share of all animals vaccinated in it.", func(r *row) *float64 { return &r.share }),
		},
	}, place{}, rows)
}

func (f Folder) writeCarriers(outbreaks []ingest.MonthlyOutbreaks, a *vaccination.Assessment) error {
	type row struct {
		month    int32
		carriers [3]float64
	}
	var rows []row
	for i, m := range outbreaks {
		rows = append(rows, row{m.Month.FirstDay(), a.Carriers[i]})
	}
	return write(f, columnar.Table[row]{
		Name: "vaccination_carriers", Description: "The mean number of carriers that each month's outbreaks left.",
		Columns: []columnar.Column[row]{
			columnar.Date("month", "The month's first day.", func(r *row) *int32 { return &r.month }),
			columnar.Float("on_farm", "On the affected farms.", func(r *row) *float64 { return &r.carriers[0] }),
			columnar.Float("neighbours", "On their neighbours.", func(r *row) *float64 { return &r.carriers[1] }),
			columnar.Float("beyond", "In the ring beyond those.", func(r *row) *float64 { return &r.carriers[2] }),
		},
	}, place{}, rows)
}
