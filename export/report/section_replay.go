package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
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

type replayKey struct {
	scenario  string
	iteration int
}

func writeReplay(b *builder) {
	b.heading("Two outbreaks, day by day", "Dos brotes, día a día")
	if len(b.scenarios) == 0 {
		return
	}
	var conditions []string
	var args []any
	for _, s := range b.scenarios {
		args = append(args, s.name)
		conditions = append(conditions, fmt.Sprintf("scenario = $%d AND iteration IN (%d, %d)", len(args), s.typical, s.severe))
	}
	infections := b.readInfections(conditions, args)
	for i, s := range b.scenarios {
		for _, iteration := range []int{s.typical, s.severe} {
			b.atlas.Scenarios[i].Replays = append(b.atlas.Scenarios[i].Replays, b.newReplay(s, iteration, infections[replayKey{s.name, iteration}]))
		}
	}
	b.paragraph("The typical outbreak has the median size; only one in twenty was larger than the severe one. Each began at a random place.",
		"El brote típico tiene el tamaño mediano; solo uno de cada veinte fue mayor que el grave. Cada uno empezó en un lugar al azar.")
	b.put(block{Widget: "replay"})
}

// readInfections returns dots in longitude and latitude.
func (b *builder) readInfections(conditions []string, args []any) map[replayKey][][5]float64 {
	var parts []string
	for _, condition := range conditions {
		parts = append(parts, "SELECT scenario, iteration, day, farm, event FROM events WHERE "+condition+
			" AND event IN ('infected', 'detected', 'culled', 'naturally_immune', 'dead', 'susceptible')")
	}
	infections := map[replayKey][][5]float64{}
	var key, lastKey replayKey
	var farm, lastFarm, event string
	var day, lon, lat float64
	b.each(`SELECT scenario, iteration, farm, day, event, lon, lat FROM (`+strings.Join(parts, " UNION ALL ")+`) JOIN farms USING (farm)
		ORDER BY scenario, iteration, farm, day, list_position(['susceptible', 'infected', 'detected'], event) NULLS LAST`,
		args, []any{&key.scenario, &key.iteration, &farm, &day, &event, &lon, &lat}, func() {
			dots := infections[key]
			switch last := len(dots) - 1; {
			case event == "infected":
				infections[key], lastKey, lastFarm = append(dots, [5]float64{lon, lat, day, -1, -1}), key, farm
			case key != lastKey || farm != lastFarm || dots[last][4] >= 0:
			case event != "detected":
				dots[last][4] = day
			case dots[last][3] < 0:
				dots[last][3] = day
			}
		})
	return infections
}

func (b *builder) newReplay(s *scenario, iteration int, dots [][5]float64) replay {
	var r replay
	var farms int
	var ended string
	b.each(`SELECT infected_farms, duration_days, ended FROM iterations WHERE scenario = $1 AND iteration = $2`,
		[]any{s.name, iteration}, []any{&farms, &r.Days, &ended}, func() {})
	r.Caption = b.say("Iteration %d: %d farms in %d days.", "Iteración %d: %d predios en %d días.", iteration, farms, r.Days)
	if ended != "extinct" {
		r.Caption += b.say(" It was cut short, not controlled.", " Fue interrumpido, no controlado.")
	}
	r.Counts = countByDay(dots, r.Days)
	slices.SortStableFunc(dots, func(x, y [5]float64) int { return int(x[2] - y[2]) })
	every := 1 + (len(dots)-1)/max(min(dotsPerReplay, allDots/(2*len(b.scenarios))), 100)
	if every > 1 {
		r.Caption += b.say(" One infection in %d is drawn.", " Se dibuja una de cada %d infecciones.", every)
	}
	var places []orb.Point
	for i := 0; i < len(dots); i += every {
		r.Dots, places = append(r.Dots, dots[i]), append(places, orb.Point{dots[i][0], dots[i][1]})
	}
	b.fail(b.atlas.plane.ToKm(places))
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
