package report

import (
	"math"
	"slices"

	"github.com/hato-epi/hato/internal/chart"
)

func writeSizes(b *builder) {
	b.heading("Small and large outbreaks", "Brotes pequeños y grandes")
	b.forEachScenario(func(s *scenario) {
		farms, f := s.outbreaks.farms(), format(b.whole)
		b.paragraph("Farms infected, in all introductions. Median: %s. 95th percentile: %s. Largest: %s. Mean: %s.",
			"Predios infectados, en todas las introducciones. Mediana: %s. Percentil 95: %s. Máximo: %s. Media: %s.",
			f.percentile(farms, 0.5), f.percentile(farms, 0.95), f.percentile(farms, 1), b.boundedMean(farms))
		if s.cutShort > 0 {
			b.caution("%d outbreaks are counted at the size and day at which they were cut short.",
				"%d brotes se cuentan con el tamaño y el día en que se interrumpieron.", s.cutShort)
		}
		b.figures(
			figure{Title: b.say("Farms infected", "Predios infectados"), chart: b.classes(farms)},
			figure{Title: b.say("Duration in days", "Duración en días"), chart: b.classes(s.outbreaks.days())})
	})
}

// classes widen as 1, 2–4, 5–9, 10–19, 20–49…, so that rare large values get rows of their own.
func (b *builder) classes(values distribution) chart.Bars {
	bars := chart.Bars{Axis: b.say("% of outbreaks", "% de los brotes")}
	for i, from := 0, 0.0; from <= values[len(values)-1].value; i++ {
		below := []float64{1, 2, 5}[i%3] * math.Pow(10, float64(i/3))
		share := values.share(func(o observation) bool { return o.value >= from && o.value < below })
		label := b.number(from)
		if below-1 > from {
			label += " – " + b.number(below-1)
		}
		if share > 0 || len(bars.Rows) > 0 {
			bars.Rows = append(bars.Rows, chart.Bar{Label: label, Value: 100 * share, Text: b.percent(share)})
		}
		from = below
	}
	return bars
}

// routesQuery is the report's only pass over all the events.
const routesQuery = `
	SELECT scenario, event, cause,
		sum(times * weight ORDER BY iteration) AS weighted
	FROM (SELECT scenario, iteration, event, cause, count(*) AS times FROM events
		WHERE event IN ('infected', 'detected') GROUP BY ALL)
	JOIN iterations USING (scenario, iteration)
	WHERE cause <> 'index' GROUP BY scenario, event, cause ORDER BY weighted DESC, cause`

func writeRoutes(b *builder) {
	b.heading("Spread and detection", "Propagación y detección")
	type group struct{ scenario, event string }
	causes, totals := map[group][]chart.Bar{}, map[group]float64{}
	var g group
	var cause string
	var weighted float64
	b.each(routesQuery, nil, []any{&g.scenario, &g.event, &cause, &weighted}, func() {
		causes[g] = append(causes[g], chart.Bar{Label: b.term(cause), Value: weighted})
		totals[g] += weighted
	})
	for g, bars := range causes {
		for i, bar := range bars {
			bars[i].Value, bars[i].Text = 100*bar.Value/totals[g], b.percent(bar.Value/totals[g])
		}
	}
	b.forEachScenario(func(s *scenario) {
		days := s.outbreaks.detected().measure(func(o outbreak) (float64, bool) { return o.detectionDay, false })
		if len(days) == 0 {
			b.paragraph("No outbreak was detected.", "No se detectó ningún brote.")
		} else {
			b.paragraph("%s of introductions were detected, half of them by day %s.",
				"Se detectó el %s de las introducciones, la mitad de ellas hasta el día %s.",
				b.percent(days.weight()/s.outbreaks.farms().weight()), b.number(days.at(0.5)))
		}
		infected, detected := causes[group{s.Name, "infected"}], causes[group{s.Name, "detected"}]
		figures := []figure{{
			Title: b.say("How farms were infected", "Cómo se infectaron los predios"),
			chart: chart.Bars{Axis: b.say("% of infections", "% de las infecciones"), Rows: infected},
		}, {
			Title: b.say("How they were found", "Cómo se detectaron"),
			chart: chart.Bars{Axis: b.say("% of detections", "% de las detecciones"), Rows: detected},
		}}
		b.figures(slices.DeleteFunc(figures, func(f figure) bool { return len(f.chart.(chart.Bars).Rows) == 0 })...)
		if len(infected) > 0 {
			b.note("Every farm counts alike, so the largest outbreaks weigh most in these shares.",
				"Cada predio cuenta igual, por lo que los brotes más grandes pesan más en estos porcentajes.")
		}
	})
}
