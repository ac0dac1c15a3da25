// Package vaccination estimates the risk that an unvaccinated calf is moved into contact with a carrier, in the
// months after an epidemic, under each of several vaccination calendars. Equations are numbered as in the thesis
// that docs/vaccination.md cites.
package vaccination

import (
	"fmt"
	"math"
	"slices"

	"github.com/hato-epi/hato/engine/sensitivity"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/random"
)

// Draws hold a quantity by month and draw. A draw has the same inputs under every calendar.
type Draws [][]float64

// An Outcome is what follows from one calendar.
type Outcome struct {
	ingest.Calendar
	// Unvaccinated is the probability that a moved animal is an unvaccinated calf, and Index that of any risky contact.
	// Expected is the mean number of those contacts, and Contacts a draw of it.
	Unvaccinated, Index, Expected, Contacts Draws
}

// An Assessment is every draw of the model.
type Assessment struct {
	// Carriers are means, by month of outbreaks: on the affected farms, their neighbours and beyond.
	Carriers          [][3]float64
	Prevalence, Moved Draws
	Outcomes          []Outcome
}

const maxValues = 100_000_000

// Assess adds the best calendar to the others if the spec asks for a search.
func Assess(spec *ingest.VaccinationRiskSpec, outbreaks []ingest.MonthlyOutbreaks, seed uint64) (*Assessment, error) {
	calendars, cohorts := spec.Calendars, int(spec.PredictFrom-spec.CampaignFrom)
	if spec.Search != nil {
		calendars = append(slices.Clone(calendars), best(spec.Search, cohorts))
	}
	if spec.Draws*spec.PredictMonths*(4*len(calendars)+2) > maxValues {
		return nil, fmt.Errorf("risk.vaccination.draws: so many draws, months and calendars are more than %d values; lower it", maxValues)
	}
	table := func() Draws {
		return slices.Collect(slices.Chunk(make([]float64, spec.PredictMonths*spec.Draws), spec.Draws))
	}
	a := &Assessment{Carriers: make([][3]float64, len(outbreaks)), Prevalence: table(), Moved: table()}
	stream := random.New(seed, "vaccination risk")
	a.drawPrevalence(spec, outbreaks, stream.Named("carriers"))
	for _, calendar := range calendars {
		a.Outcomes = append(a.Outcomes, Outcome{calendar, table(), table(), table(), table()})
	}
	births, byAge, byMonth, vaccinated := make([]float64, 12), make([]float64, len(spec.MovesByAge.Shares)), make([]float64, 12), make([]float64, cohorts)
	missed := make([]float64, cohorts)
	for draw := range spec.Draws {
		own := stream.Sub(uint64(draw))
		drawShares(births, &spec.Births, &own)
		drawShares(byAge, &spec.MovesByAge, &own)
		drawShares(byMonth, &spec.MovesByMonth, &own)
		for _, o := range a.Outcomes {
			luck := own
			drawShares(vaccinated, &o.Division, &luck)
			missedByCohort(missed, vaccinated, o.Booster)
			for j := range spec.PredictMonths {
				unvaccinated := 0.0
				// A calf is of age 1 in its month of birth.
				for i := max(0, cohorts+j+1-len(byAge)); i < cohorts; i++ {
					unvaccinated += births[(int(spec.CampaignFrom)+i)%12] * missed[i] * byAge[cohorts+j-i]
				}
				moved := spec.MovedPerYear * byMonth[(int(spec.PredictFrom)+j)%12]
				risky := min(a.Prevalence[j][draw]*unvaccinated, 1-1e-16)
				a.Moved[j][draw], o.Unvaccinated[j][draw], o.Index[j][draw] = moved, unvaccinated, -math.Expm1(moved*math.Log1p(-risky))
				o.Expected[j][draw], o.Contacts[j][draw] = moved*risky, float64(luck.Poisson(moved*risky))
			}
		}
	}
	return a, nil
}

// drawPrevalence spreads the three inputs that matter most evenly over their ranges.
func (a *Assessment) drawPrevalence(spec *ingest.VaccinationRiskSpec, outbreaks []ingest.MonthlyOutbreaks, stream random.Stream) {
	c := &spec.Carriers
	sources, carriers := newSources(c, outbreaks), make([][3]float64, len(outbreaks))
	contact, infection, even := posterior(c.Contact), posterior(c.Infection), sensitivity.LatinHypercube(3, spec.Draws, stream)
	for draw := range spec.Draws {
		drawCarriers(carriers, sources, c, contact(even[0][draw])*infection(even[1][draw]), &stream)
		for i := range carriers {
			for ring, count := range carriers[i] {
				a.Carriers[i][ring] += count / float64(spec.Draws)
			}
		}
		survival := math.Pow(0.5, 1/c.HalfLifeDays.Quantile(even[2][draw])) * math.Pow(1-c.Slaughter.Sample(&stream)-c.Mortality.Sample(&stream), 1.0/365)
		for j := range a.Prevalence {
			a.Prevalence[j][draw] = min(1, remaining(carriers, sources, (spec.PredictFrom+ingest.Month(j)).FirstDay(), survival)/spec.Animals)
		}
	}
}

// missedByCohort fills the probability that a calf of each month gets no vaccine: its herd's turn came before
// its birth, as it does for half of those of that same month, and no booster reached it (equations 3.14 and 3.18).
func missedByCohort(missed, vaccinated, booster []float64) {
	before := 0.0
	for i, share := range vaccinated {
		missed[i], before = before+share/2, before+share
		if len(booster) > 0 {
			missed[i] *= 1 - booster[min(i, len(booster)-1)]
		}
	}
}

// best fills the months to capacity from the last backwards. That makes the share vaccinated before each birth as small as
// it can be, for every cohort at once, so no calendar within the capacity has less risk in any month.
func best(search *ingest.CalendarSearch, months int) ingest.Calendar {
	shares, left := make([]float64, months), 1.0
	for i := months - 1; i >= 0 && left > 1e-12; i-- {
		shares[i] = min(left, search.Capacity[min(i, len(search.Capacity)-1)])
		left -= shares[i]
	}
	return ingest.Calendar{Name: ingest.BestCalendar, Division: ingest.Division{Shares: shares, Conviction: search.Conviction}, Booster: []float64{search.Booster}}
}
