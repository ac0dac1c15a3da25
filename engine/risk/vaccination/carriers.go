package vaccination

import (
	"math"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/random"
)

// A source is one month's outbreaks.
type source struct {
	// exposed are the epidemic's exposed animals, shared out by the month's sick (equation 3.5).
	exposed float64
	// The areas of the two rings, for each hectare of the affected farms.
	neighbours, beyond float64
	// freeDay is when the restrictions end: outbreaks count from the last day of their month.
	freeDay int32
}

// newSources takes each farm for a rectangle twice as long as it is wide (equations 4.1 and 4.2).
func newSources(c *ingest.CarriersSpec, months []ingest.MonthlyOutbreaks) (sources []source) {
	var exposed, sick float64
	for _, m := range months {
		exposed, sick = exposed+m.Exposed, sick+m.Sick
	}
	for _, m := range months {
		farmKm2 := m.Exposed / c.HeadPerHectare / 100 / m.Outbreaks
		within := func(km float64) float64 { return (6*km*math.Sqrt(farmKm2/2) + math.Pi*km*km) / farmKm2 }
		sources = append(sources, source{
			exposed * m.Sick / sick, within(c.NeighboursKm), within(c.BeyondKm) - within(c.NeighboursKm), (m.Month + 1).FirstDay() - 1 + int32(c.RestrictionDays),
		})
	}
	return sources
}

// drawCarriers fills the carriers left by each source on its farms, its neighbours, and beyond (equations 3.5 to 3.7).
func drawCarriers(carriers [][3]float64, sources []source, c *ingest.CarriersSpec, shareInfected float64, stream *random.Stream) {
	onFarm := prevalence(c.OnFarm, stream)
	neighbours, beyond := prevalence(c.Neighbours, stream)/onFarm, prevalence(c.Beyond, stream)/onFarm
	for i, s := range sources {
		infected := shareInfected * s.exposed
		carriers[i] = [3]float64{infected, infected * neighbours * s.neighbours, infected * beyond * s.beyond}
	}
}

// remaining counts the carriers on a day, of which a share survives each day after the restrictions (equation 3.12).
func remaining(carriers [][3]float64, sources []source, day int32, dailySurvival float64) (total float64) {
	for i, s := range sources {
		total += (carriers[i][0] + carriers[i][1] + carriers[i][2]) * math.Pow(dailySurvival, float64(max(day-s.freeDay, 0)))
	}
	return total
}
