package compare

import (
	"strings"

	"github.com/hato-epi/hato/export/report"
	"github.com/hato-epi/hato/internal/chart"
	"github.com/hato-epi/hato/internal/page"
)

type comparison struct {
	scenario, currency, verdict             string
	mean, se, difference, low, high, chance float64
	pairs, cutShort                         int
}

// A section writes the study's part of the report.
type section struct {
	*page.Builder
	report.Study
}

func (b section) write() {
	b.Heading("Scenarios compared", "Comparación de escenarios")
	byMeasure := map[string][]comparison{}
	var measure string
	var c comparison
	b.Each(`SELECT measure, scenario, coalesce(currency, ''), verdict, mean, se, difference, low, high, chance_best, pairs, cut_short
		FROM comparisons ORDER BY verdict <> 'baseline', mean, scenario`, nil,
		[]any{&measure, &c.scenario, &c.currency, &c.verdict, &c.mean, &c.se, &c.difference, &c.low, &c.high, &c.chance, &c.pairs, &c.cutShort},
		func() { byMeasure[measure] = append(byMeasure[measure], c) })
	if b.Err != nil {
		return
	}
	b.leadComparison(byMeasure["infected_farms"])
	if byMeasure["cost"] == nil {
		b.Paragraph("Costs are not compared: the scenarios do not all have prices in one currency.",
			"No se comparan los costos: no todos los escenarios tienen precios en una misma moneda.")
	}
	verdicts := map[string]string{
		"lower": b.Say("lower", "menor"), "higher": b.Say("higher", "mayor"), "baseline": b.Say("baseline", "referencia"),
		"no clear difference": b.Say("no clear difference", "sin diferencia clara"),
	}
	var figures []page.Figure
	for _, m := range [][2]string{
		{"infected_farms", b.Say("Farms infected", "Predios infectados")}, {"infected_animals", b.Say("Animals on them", "Animales en ellos")},
		{"duration_days", b.Say("Duration in days", "Duración en días")}, {"cost", b.Say("Cost", "Costo")},
	} {
		rows := byMeasure[m[0]]
		if rows == nil {
			continue
		}
		title, bars := strings.TrimSuffix(m[1]+", "+rows[0].currency, ", "), chart.Bars{Axis: b.Say("Difference from the baseline", "Diferencia con la referencia")}
		t := &page.Table{TextColumns: 2, Head: []string{
			b.Say("Scenario", "Escenario"), b.Say("Verdict", "Resultado"), b.Say("Mean ± error", "Media ± error"),
			b.Say("Difference", "Diferencia"), b.Say("Interval", "Intervalo"), b.Say("Chance of being best", "Probabilidad de ser el mejor"),
		}}
		for i, c := range rows {
			difference, interval := "", ""
			if i > 0 {
				difference, interval = b.Short(c.difference), b.Interval(b.Short(c.low), b.Short(c.high))
				bars.Rows = append(bars.Rows, chart.Bar{Label: c.scenario, Value: c.difference, Low: c.low, High: c.high, Text: difference})
			}
			t.Rows = append(t.Rows, []string{c.scenario, verdicts[c.verdict], b.PlusMinus(c.mean, c.se), difference, interval, b.Percent(c.chance)})
		}
		b.Put(page.Block{Title: title, Table: t})
		figures = append(figures, page.Figure{Name: m[0], Title: title, Chart: bars, Note: b.Say("Against “%s”. Lines are intervals.", "Frente a «%s». Las líneas son intervalos.", rows[0].scenario)})
	}
	b.Figures(figures...)
}

func (b section) leadComparison(sizes []comparison) {
	best, lower, higher, cutShort := sizes[0], 0, 0, 0
	for _, c := range sizes {
		if c.chance > best.chance {
			best = c
		}
		switch cutShort += c.cutShort; c.verdict {
		case "lower":
			lower++
		case "higher":
			higher++
		}
	}
	if lower+higher == 0 {
		b.Paragraph("No scenario clearly infects more or fewer farms than “%s”.", "Ningún escenario infecta claramente más ni menos predios que «%s».", sizes[0].scenario)
	} else {
		b.Paragraph("“%s” is the likeliest to infect fewest farms (%s). Scenarios that clearly infect fewer than “%s”: %d. More: %d.",
			"«%s» es el que con mayor probabilidad infecta menos predios (%s). Escenarios que claramente infectan menos que «%s»: %d. Más: %d.",
			best.scenario, b.Percent(best.chance), sizes[0].scenario, lower, higher)
	}
	b.Paragraph("Each scenario met the same %d introductions, as far as its rules allow. All the intervals hold together with %s confidence.",
		"Cada escenario enfrentó las mismas %d introducciones, hasta donde lo permiten sus reglas. Todos los intervalos valen a la vez con un %s de confianza.",
		best.pairs, b.Percent(b.Project.Compare.Confidence))
	if cutShort > 0 {
		b.Caution("%d of these %d outbreaks were cut short. A worse scenario reaches a stop rule sooner, so it can look no larger, and shorter or cheaper.",
			"%d de estos %d brotes se interrumpieron. Un escenario peor llega antes a la regla de parada, y puede parecer igual de grande y más corto o más barato.",
			cutShort, best.pairs*len(sizes))
	}
	if best.pairs < 100 {
		b.Caution("With fewer than 100 iterations the intervals can be too narrow.", "Con menos de 100 iteraciones los intervalos pueden ser demasiado estrechos.")
	}
}
