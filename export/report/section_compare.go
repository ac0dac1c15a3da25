package report

import (
	"strings"

	"github.com/hato-epi/hato/internal/chart"
)

func init() { studies = append(studies, section{"compare", "comparisons", writeComparison}) }

type comparison struct {
	scenario, currency, verdict             string
	mean, se, difference, low, high, chance float64
	pairs, cutShort                         int
}

func writeComparison(b *builder) {
	b.heading("Scenarios compared", "Comparación de escenarios")
	byMeasure := map[string][]comparison{}
	var measure string
	var c comparison
	b.each(`SELECT measure, scenario, coalesce(currency, ''), verdict, mean, se, difference, low, high, chance_best, pairs, cut_short
		FROM comparisons ORDER BY verdict <> 'baseline', mean, scenario`, nil,
		[]any{&measure, &c.scenario, &c.currency, &c.verdict, &c.mean, &c.se, &c.difference, &c.low, &c.high, &c.chance, &c.pairs, &c.cutShort},
		func() { byMeasure[measure] = append(byMeasure[measure], c) })
	if b.err != nil {
		return
	}
	b.leadComparison(byMeasure["infected_farms"])
	if byMeasure["cost"] == nil {
		b.paragraph("Costs are not compared: the scenarios do not all have prices in one currency.",
			"No se comparan los costos: no todos los escenarios tienen precios en una misma moneda.")
	}
	verdicts := map[string]string{
		"lower": b.say("lower", "menor"), "higher": b.say("higher", "mayor"), "baseline": b.say("baseline", "referencia"),
		"no clear difference": b.say("no clear difference", "sin diferencia clara"),
	}
	var figures []figure
	for _, m := range [][2]string{
		{"infected_farms", b.say("Farms infected", "Predios infectados")}, {"infected_animals", b.say("Animals on them", "Animales en ellos")},
		{"duration_days", b.say("Duration in days", "Duración en días")}, {"cost", b.say("Cost", "Costo")},
	} {
		rows := byMeasure[m[0]]
		if rows == nil {
			continue
		}
		title, bars := strings.TrimSuffix(m[1]+", "+rows[0].currency, ", "), chart.Bars{Axis: b.say("Difference from the baseline", "Diferencia con la referencia")}
		t := &table{TextColumns: 2, Head: []string{
			b.say("Scenario", "Escenario"), b.say("Verdict", "Resultado"), b.say("Mean ± error", "Media ± error"),
			b.say("Difference", "Diferencia"), b.say("Interval", "Intervalo"), b.say("Chance of being best", "Probabilidad de ser el mejor"),
		}}
		for i, c := range rows {
			difference, interval := "", ""
			if i > 0 {
				difference, interval = b.short(c.difference), b.interval(b.short(c.low), b.short(c.high))
				bars.Rows = append(bars.Rows, chart.Bar{Label: c.scenario, Value: c.difference, Low: c.low, High: c.high, Text: difference})
			}
			t.Rows = append(t.Rows, []string{c.scenario, verdicts[c.verdict], b.plusMinus(c.mean, c.se), difference, interval, b.percent(c.chance)})
		}
		b.put(block{Title: title, Table: t})
		figures = append(figures, figure{name: m[0], Title: title, chart: bars, Note: b.say("Against “%s”. Lines are intervals.", "Frente a «%s». Las líneas son intervalos.", rows[0].scenario)})
	}
	b.figures(figures...)
}

func (b *builder) leadComparison(sizes []comparison) {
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
		b.paragraph("No scenario clearly infects more or fewer farms than “%s”.", "Ningún escenario infecta claramente más ni menos predios que «%s».", sizes[0].scenario)
	} else {
		b.paragraph("“%s” is the likeliest to infect fewest farms (%s). Scenarios that clearly infect fewer than “%s”: %d. More: %d.",
			"«%s» es el que con mayor probabilidad infecta menos predios (%s). Escenarios que claramente infectan menos que «%s»: %d. Más: %d.",
			best.scenario, b.percent(best.chance), sizes[0].scenario, lower, higher)
	}
	b.paragraph("Each scenario met the same %d introductions, as far as its rules allow. All the intervals hold together with %s confidence.",
		"Cada escenario enfrentó las mismas %d introducciones, hasta donde lo permiten sus reglas. Todos los intervalos valen a la vez con un %s de confianza.",
		best.pairs, b.percent(b.Project.Compare.Confidence))
	if cutShort > 0 {
		b.caution("%d of these %d outbreaks were cut short. A worse scenario reaches a stop rule sooner, so it can look no larger, and shorter or cheaper.",
			"%d de estos %d brotes se interrumpieron. Un escenario peor llega antes a la regla de parada, y puede parecer igual de grande y más corto o más barato.",
			cutShort, best.pairs*len(sizes))
	}
	if best.pairs < 100 {
		b.caution("With fewer than 100 iterations the intervals can be too narrow.", "Con menos de 100 iteraciones los intervalos pueden ser demasiado estrechos.")
	}
}
