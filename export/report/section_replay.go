package report

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/internal/page"
)

// A replay is one outbreak, day by day.
type replay struct {
	Caption string `json:"caption"`
	Days    int    `json:"days"`
	// Each dot is an infection: x, y, and the days on which it began, was detected and ended, or -1.
	Dots [][5]float64 `json:"dots"`
	// Counts has each day's farms that are undetected, detected and over, of all infections, drawn or not.
	Counts [][3]int `json:"counts"`
}

// All replays together draw at most allDots, which keeps the page under a few megabytes.
const allDots, dotsPerReplay = 80_000, 10_000

func writeReplay(b *builder) {
	b.Heading("Two outbreaks, day by day", "Dos brotes, día a día")
	if len(b.scenarios) == 0 || b.atlas == nil {
		return
	}
	b.forEachScenario(func(s *scenario) {
		chosen, name := b.notable(s)
		shown := &b.atlas.Scenarios[b.ShownFor-1]
		for _, o := range chosen.typicalAndSevere() {
			shown.Replays = append(shown.Replays, b.newReplay(o, b.readInfections(s, o.iteration)))
		}
		b.Paragraph("Chosen among %s: the typical one has the median size, and only one in twenty was larger than the severe one.",
			"Elegidos entre %s: el típico tiene el tamaño mediano, y solo uno de cada veinte fue mayor que el grave.", name)
		if chosen.farms().isLowerBound(0.5) {
			b.Note("So many were cut short that these two may differ little in size.",
				"Se interrumpieron tantos que estos dos pueden diferir poco en tamaño.")
		}
	})
	b.Put(page.Block{Widget: "replay"})
}

// typicalAndSevere are the outbreaks at the median and the 95th percentile of size.
func (all outbreaks) typicalAndSevere() outbreaks {
	sizes := all.farms()
	return outbreaks{all[sizes.rank(0.5)], all[sizes.rank(0.95)]}
}

// readInfections returns dots in longitude and latitude. Asking for one iteration lets DuckDB skip the others' events.
func (b *builder) readInfections(s *scenario, iteration int) (dots [][5]float64) {
	var farm, lastFarm, event string
	var day, lon, lat float64
	b.Each(`SELECT farm, day, event, lon, lat FROM events JOIN farms USING (farm)
		WHERE scenario = $1 AND iteration = $2
			AND event IN ('infected', 'detected', 'culled', 'naturally_immune', 'dead', 'susceptible')
		ORDER BY farm, day, list_position(['susceptible', 'infected', 'detected'], event) NULLS LAST`,
		[]any{s.Name, iteration}, []any{&farm, &day, &event, &lon, &lat}, func() {
			switch last := len(dots) - 1; {
			case event == "infected":
				dots, lastFarm = append(dots, [5]float64{lon, lat, day, -1, -1}), farm
			case last < 0 || farm != lastFarm || dots[last][4] >= 0:
			case event != "detected":
				dots[last][4] = day
			case dots[last][3] < 0:
				dots[last][3] = day
			}
		})
	return dots
}

func (b *builder) newReplay(o outbreak, dots [][5]float64) replay {
	r := replay{Days: int(o.days)}
	r.Caption = b.Say("Iteration %d: %d farms in %d days.", "Iteración %d: %d predios en %d días.",
		o.iteration, int(o.farms), r.Days)
	if o.stillSpreading() {
		r.Caption += b.Say(" It was cut short, not controlled.", " Fue interrumpido, no controlado.")
	}
	r.Counts = countByDay(dots, r.Days)
	slices.SortStableFunc(dots, func(x, y [5]float64) int { return int(x[2] - y[2]) })
	every := 1 + (len(dots)-1)/max(min(dotsPerReplay, allDots/(2*len(b.scenarios))), 100)
	if every > 1 {
		r.Caption += b.Say(" One infection in %d is drawn.", " Se dibuja una de cada %d infecciones.", every)
	}
	var places []orb.Point
	for i := 0; i < len(dots); i += every {
		r.Dots, places = append(r.Dots, dots[i]), append(places, orb.Point{dots[i][0], dots[i][1]})
	}
	b.Fail(b.atlas.plane.ToKm(places))
	for i, place := range places {
		r.Dots[i][0], r.Dots[i][1] = math.Round(100*place[0])/100, math.Round(-100*place[1])/100
	}
	return r
}

func countByDay(dots [][5]float64, days int) [][3]int {
	counts := make([][3]int, days+1)
	for _, dot := range dots {
		before := -1
		for stage, day := range dot[2:] {
			if day >= 0 && int(day) <= days {
				if counts[int(day)][stage]++; before >= 0 {
					counts[int(day)][before]--
				}
				before = stage
			}
		}
	}
	for day := 1; day <= days; day++ {
		for stage := range counts[day] {
			counts[day][stage] += counts[day-1][stage]
		}
	}
	return counts
}
