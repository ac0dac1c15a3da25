package report

import (
	"math"
	"slices"

	"github.com/hato-epi/hato/internal/chart"
	"github.com/hato-epi/hato/internal/page"
)

func writeSizes(b *builder) {
	b.Heading("Small and large outbreaks", "Brotes pequeños y grandes")
	b.forEachScenario(func(s *scenario) {
		farms, f := s.outbreaks.farms(), format(b.whole)
		b.Paragraph("Farms infected, in all introductions. Median: %s. 95th percentile: %s. Largest: %s. Mean: %s.",
			"Predios infectados, en todas las introducciones. Mediana: %s. Percentil 95: %s. Máximo: %s. Media: %s.",
			f.percentile(farms, 0.5), f.percentile(farms, 0.95), f.percentile(farms, 1), b.boundedMean(farms))
		if s.cutShort > 0 {
			b.Caution("%d outbreaks are counted at the size and day at which they were cut short.",
				"%d brotes se cuentan con el tamaño y el día en que se interrumpieron.", s.cutShort)
		}
		b.Figures(
			page.Figure{Title: b.Say("Farms infected", "Predios infectados"), Chart: b.classes(farms)},
			page.Figure{Title: b.Say("Duration in days", "Duración en días"), Chart: b.classes(s.outbreaks.days())})
	})
}

// classes widen as 1, 2–4, 5–9, 10–19, 20–49…, so that rare large values get rows of their own.
func (b *builder) classes(values distribution) chart.Bars {
	bars := chart.Bars{Axis: b.Say("% of outbreaks", "% de los brotes")}
	for i, from := 0, 0.0; from <= values[len(values)-1].value; i++ {
		below := []float64{1, 2, 5}[i%3] * math.Pow(10, float64(i/3))
		share := values.share(func(o observation) bool { return o.value >= from && o.value < below })
		label := b.Number(from)
		if below-1 > from {
			label += " – " + b.Number(below-1)
		}
		if share > 0 || len(bars.Rows) > 0 {
			bars.Rows = append(bars.Rows, chart.Bar{Label: label, Value: 100 * share, Text: b.Percent(share)})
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
	b.Heading("Spread and detection", "Propagación y detección")
	type group struct{ scenario, event string }
	causes, totals := map[group][]chart.Bar{}, map[group]float64{}
	var g group
	var cause string
	var weighted float64
	b.Each(routesQuery, nil, []any{&g.scenario, &g.event, &cause, &weighted}, func() {
		causes[g] = append(causes[g], chart.Bar{Label: b.term(cause), Value: weighted})
		totals[g] += weighted
	})
	for g, bars := range causes {
		for i, bar := range bars {
			bars[i].Value, bars[i].Text = 100*bar.Value/totals[g], b.Percent(bar.Value/totals[g])
		}
	}
	b.forEachScenario(func(s *scenario) {
		days := s.outbreaks.detected().measure(func(o outbreak) (float64, bool) { return o.detectionDay, false })
		if len(days) == 0 {
			b.Paragraph("No outbreak was detected.", "No se detectó ningún brote.")
		} else {
			b.Paragraph("%s of introductions were detected, half of them by day %s.",
				"Se detectó el %s de las introducciones, la mitad de ellas hasta el día %s.",
				b.Percent(days.weight()/s.outbreaks.farms().weight()), b.Number(days.at(0.5)))
		}
		infected, detected := causes[group{s.Name, "infected"}], causes[group{s.Name, "detected"}]
		figures := []page.Figure{{
			Title: b.Say("How farms were infected", "Cómo se infectaron los predios"),
			Chart: chart.Bars{Axis: b.Say("% of infections", "% de las infecciones"), Rows: infected},
		}, {
			Title: b.Say("How they were found", "Cómo se detectaron"),
			Chart: chart.Bars{Axis: b.Say("% of detections", "% de las detecciones"), Rows: detected},
		}}
		b.Figures(slices.DeleteFunc(figures, func(f page.Figure) bool { return len(f.Chart.(chart.Bars).Rows) == 0 })...)
		if len(infected) > 0 {
			b.Note("Every farm counts alike, so the largest outbreaks weigh most in these shares.",
				"Cada predio cuenta igual, por lo que los brotes más grandes pesan más en estos porcentajes.")
		}
	})
}
