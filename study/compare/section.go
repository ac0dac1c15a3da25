package compare

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/hato-epi/hato/engine/costs"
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
	b.Each(`SELECT measure, scenario, coalesce(currency, ''), verdict, mean, se, difference, low, high,
			coalesce(chance_best, 'nan'), pairs, cut_short
		FROM comparisons ORDER BY verdict <> 'baseline', mean, scenario`, nil,
		[]any{
			&measure, &c.scenario, &c.currency, &c.verdict, &c.mean, &c.se, &c.difference, &c.low, &c.high,
			&c.chance, &c.pairs, &c.cutShort,
		}, func() { byMeasure[measure] = append(byMeasure[measure], c) })
	if b.Err != nil {
		return
	}
	b.writeMajorLead(byMeasure[majorEpidemic])
	b.writeSizeLead(byMeasure[infectedFarms])
	b.writeIntroductions(byMeasure[infectedFarms])
	b.writeCautions(byMeasure[durationDays])
	var figures []page.Figure
	for _, m := range [][2]string{
		{majorEpidemic, b.Say("Chance of a major epidemic, %", "Probabilidad de una epidemia grande, %")},
		{infectedFarms, b.Say("Farms infected", "Predios infectados")},
		{infectedAnimals, b.Say("Animals on them", "Animales en ellos")},
		{durationDays, b.Say("Duration in days", "Duración en días")}, {cost, b.Say("Cost", "Costo")},
	} {
		if rows := byMeasure[m[0]]; rows != nil {
			figures = append(figures, b.writeMeasure(m[0], strings.TrimSuffix(m[1]+", "+rows[0].currency, ", "), rows))
		}
	}
	b.writeUnpriced(byMeasure[cost])
	b.Figures(figures...)
}

// writeMeasure puts a measure's table, and returns its figure.
func (b section) writeMeasure(measure, title string, rows []comparison) page.Figure {
	verdicts := map[string]string{
		lower: b.Say(lower, "menor"), higher: b.Say(higher, "mayor"), baseline: b.Say(baseline, "referencia"),
		unclear: b.Say(unclear, "sin diferencia clara"), undecided: b.Say(undecided, "sin definir"),
	}
	bars := chart.Bars{Axis: b.Say("Difference from the baseline", "Diferencia con la referencia")}
	t := &page.Table{TextColumns: 2, Head: []string{
		b.Say("Scenario", "Escenario"), b.Say("Verdict", "Resultado"), b.Say("Mean ± error", "Media ± error"),
		b.Say("Difference", "Diferencia"), b.Say("Interval", "Intervalo"),
		b.Say("Chance of being best", "Probabilidad de ser el mejor"),
	}}
	scale := 1.0
	if measure == majorEpidemic {
		scale = 100
	}
	for i, c := range rows {
		mean, difference, interval, chance := b.PlusMinus(scale*c.mean, scale*c.se), "", "", "–"
		if c.cutShort > 0 {
			mean = "≥\u00a0" + mean
		}
		if !math.IsNaN(c.chance) {
			chance = b.Percent(c.chance)
		}
		switch {
		case c.verdict == undecided:
			difference, interval = "–", "–"
			bars.Rows = append(bars.Rows, chart.Bar{Label: c.scenario, Text: verdicts[undecided]})
		case i > 0:
			bar := chart.Bar{Label: c.scenario, Value: scale * c.difference, Low: scale * c.low, High: scale * c.high}
			bar.Text = boundOfDifference(c, rows[0]) + b.Short(bar.Value)
			difference, interval, bars.Rows = bar.Text, b.Interval(b.Short(bar.Low), b.Short(bar.High)), append(bars.Rows, bar)
		}
		t.Rows = append(t.Rows, []string{c.scenario, verdicts[c.verdict], mean, difference, interval, chance})
	}
	b.Put(page.Block{Title: title, Table: t})
	return page.Figure{Name: measure, Title: title, Chart: bars,
		Note: b.Say("Against “%s”. Lines are intervals.", "Frente a «%s». Las líneas son intervalos.", rows[0].scenario)}
}

// boundOfDifference marks a difference between means of which one or both are lower bounds.
func boundOfDifference(c, base comparison) string {
	switch {
	case c.cutShort > 0 && base.cutShort > 0:
		return "≈\u00a0"
	case c.cutShort > 0:
		return "≥\u00a0"
	case base.cutShort > 0:
		return "≤\u00a0"
	}
	return ""
}

func countVerdicts(rows []comparison) map[string]int {
	counts := map[string]int{}
	for _, c := range rows {
		counts[c.verdict]++
	}
	return counts
}

func (b section) writeMajorLead(rows []comparison) {
	if rows == nil { // results of format 1
		return
	}
	counts := countVerdicts(rows)
	b.Paragraph("A major epidemic infects %d farms or more. Scenarios in which it is clearly less likely than in “%s”: %d. "+
		"More likely: %d. Undecided: %d.",
		"Una epidemia grande infecta %d predios o más. Escenarios en que es claramente menos probable que en «%s»: %d. "+
			"Más probable: %d. Sin definir: %d.",
		b.Project.MajorFarms, rows[0].scenario, counts[lower], counts[higher], counts[undecided])
	for _, c := range rows {
		if s, err := b.Project.ScenarioNamed("compare", c.scenario); err == nil && s.Model.Stop.MaxInfected > 0 &&
			s.Model.Stop.MaxInfected < b.Project.MajorFarms {
			b.Caution("In “%s”, stop.max_infected (%d) is below major_farms (%d), so outbreaks are stopped before they "+
				"can be major. Raise the first, or lower the second.",
				"En «%s», stop.max_infected (%d) es menor que major_farms (%d), y los brotes se detienen antes de "+
					"poder ser grandes. Aumente el primero o reduzca el segundo.",
				c.scenario, s.Model.Stop.MaxInfected, b.Project.MajorFarms)
		} else if c.cutShort > 0 {
			b.Note("In “%s”, %d outbreaks were stopped below that size. A verdict holds whether or not they were major.",
				"En «%s», %d brotes se detuvieron antes de ese tamaño. Cada resultado vale hayan sido grandes o no.",
				c.scenario, c.cutShort)
		}
	}
}

func (b section) writeSizeLead(rows []comparison) {
	counts := countVerdicts(rows)
	best := slices.MaxFunc(rows, func(x, y comparison) int { return cmp.Compare(x.chance, y.chance) })
	switch {
	case math.IsNaN(best.chance):
		b.Paragraph("Stop rules hide which scenario infects fewest farms on average.",
			"Las reglas de parada ocultan qué escenario infecta menos predios en promedio.")
	case counts[lower]+counts[higher] == 0:
		b.Paragraph("No scenario clearly infects more or fewer farms than “%s”.",
			"Ningún escenario infecta claramente más ni menos predios que «%s».", rows[0].scenario)
	default:
		b.Paragraph("“%s” is the likeliest to infect fewest farms (%s). Scenarios that clearly infect fewer than “%s”: %d. More: %d.",
			"«%s» es el que con mayor probabilidad infecta menos predios (%s). Escenarios que claramente infectan menos que «%s»: %d. Más: %d.",
			best.scenario, b.Percent(best.chance), rows[0].scenario, counts[lower], counts[higher])
	}
}

// writeIntroductions tells from the events which scenarios began on the baseline's index farms.
func (b section) writeIntroductions(rows []comparison) {
	base, allShared := rows[0], true
	var scenario string
	var shared int
	b.Each(`WITH starts AS (
			SELECT scenario, iteration, list(farm ORDER BY farm) AS farms FROM events
			WHERE event = 'infected' AND cause = 'index' AND iteration <= $2 GROUP BY ALL
		)
		SELECT scenario, $2 - count(*) FILTER (own.farms IS DISTINCT FROM base.farms)
		FROM (SELECT DISTINCT scenario FROM comparisons) CROSS JOIN range(1, $2 + 1) AS pairs(iteration)
		LEFT JOIN starts AS own USING (scenario, iteration)
		LEFT JOIN (SELECT iteration, farms FROM starts WHERE scenario = $1) AS base USING (iteration)
		GROUP BY scenario ORDER BY scenario`, []any{base.scenario, int64(base.pairs)}, []any{&scenario, &shared}, func() {
		if shared < base.pairs {
			allShared = false
			b.Caution("“%s” does not share its index farms with “%s”: they match in %d of %d iterations. "+
				"A difference may come from where the outbreaks start.",
				"«%s» no comparte sus predios índice con «%s»: coinciden en %d de %d iteraciones. "+
					"Una diferencia puede deberse a dónde empiezan los brotes.", scenario, base.scenario, shared, base.pairs)
		}
	})
	if allShared {
		b.Paragraph("Each scenario met the same %d introductions.", "Cada escenario enfrentó las mismas %d introducciones.",
			base.pairs)
	}
	b.Paragraph("All the intervals hold together with %s confidence.",
		"Todos los intervalos valen a la vez con un %s de confianza.", b.Percent(b.Project.Compare.Confidence))
}

func (b section) writeCautions(durations []comparison) {
	cutShort, pairs := 0, durations[0].pairs
	for _, c := range durations {
		cutShort += c.cutShort
	}
	if cutShort > 0 {
		b.Caution("%d of these %d outbreaks were cut short, so the means marked ≥ are lower bounds. "+
			"Where that could decide the verdict, it is “undecided”: raise the stop rules.",
			"%d de estos %d brotes se interrumpieron, y las medias con ≥ son cotas inferiores. "+
				"Si eso pudiera decidir el resultado, queda «sin definir»: suba las reglas de parada.",
			cutShort, pairs*len(durations))
	}
	if pairs < 100 {
		b.Caution("With fewer than 100 iterations the intervals can be too narrow.",
			"Con menos de 100 iteraciones los intervalos pueden ser demasiado estrechos.")
	}
}

func (b section) writeUnpriced(rows []comparison) {
	if rows == nil {
		b.Paragraph("Costs are not compared: the scenarios do not all have prices in one currency, with one costs.horizon_days.",
			"No se comparan los costos: no todos los escenarios tienen precios en una misma moneda y un mismo costs.horizon_days.")
	}
	distinct := map[string]bool{}
	for _, c := range rows {
		if scenario, err := b.Project.ScenarioNamed("compare", c.scenario); err == nil {
			gaps := report.Unpriced(b.Builder, scenario)
			report.CautionUnpriced(b.Builder, c.scenario, gaps)
			distinct[costs.NameGaps(gaps, false)] = true
		}
	}
	if len(distinct) > 1 {
		b.Note("A scenario is not judged cheaper than another while it alone uses something that has no price.",
			"Un escenario no se juzga más barato que otro mientras solo él use algo que no tiene precio.")
	}
}
