package sensitivity

import (
	"math"

	"github.com/hato-epi/hato/engine/costs"
	"github.com/hato-epi/hato/export/report"
	"github.com/hato-epi/hato/internal/chart"
	"github.com/hato-epi/hato/internal/page"
)

// A section writes the study's part of the report.
type section struct {
	*page.Builder
	report.Study
}

func (b section) write() {
	b.Heading("What drives the results", "De qué dependen los resultados")
	var samples int
	var cutShort float64
	b.Each(`SELECT count(*), avg(value) FROM sensitivity_samples WHERE role = 'result' AND name = 'cut_short'`, nil, []any{&samples, &cutShort}, func() {})
	note := b.Say("To the right, a higher value raises it. Lines are 95% intervals.", "A la derecha, un valor mayor lo aumenta. Las líneas son intervalos del 95 %.")
	if b.Project.Sensitivity.Populations > 0 {
		note += " " + b.Say("The bar of the synthetic farms has no direction.", "La barra de los predios sintéticos no tiene dirección.")
	}
	if cutShort > 0 {
		const english, spanish = "%s of the iterations were cut short, which can weaken a correlation or reverse it.",
			"El %s de las iteraciones se interrumpió, lo que puede debilitar o invertir una correlación."
		b.Caution(english, spanish, b.Percent(cutShort))
		note += " " + b.Say(english, spanish, b.Percent(cutShort))
	}
	// An outbreak that spreads faster meets its stop rule sooner, and then seems shorter and cheaper.
	doubtful := cutShort > 0.1
	var figures []page.Figure
	for _, result := range [][2]string{
		{"infected_farms", b.Say("Farms infected", "Predios infectados")}, {"duration_days", b.Say("Duration", "Duración")}, {"cost", b.Say("Cost", "Costo")},
	} {
		t := &page.Table{TextColumns: 2, Head: []string{b.Say("Factor", "Factor"), b.Say("Range", "Rango"), b.Say("Correlation", "Correlación"), b.Say("95% interval", "Intervalo del 95 %"), b.Say("Clear effect", "Efecto claro")}}
		bars := chart.Bars{Axis: b.Say("Partial rank correlation", "Correlación parcial de rangos")}
		var factor string
		var least, most, r, low, high, p float64
		b.Each(`SELECT factor, min, max, round(coalesce(prcc, 'nan'), 2), round(coalesce(low, 'nan'), 2), round(coalesce(high, 'nan'), 2), coalesce(p, 1)
			FROM sensitivity WHERE result = $1 ORDER BY rank`, []any{result[0]}, []any{&factor, &least, &most, &r, &low, &high, &p}, func() {
			row := []string{factor, b.Number(least) + " – " + b.Number(most), b.Number(r), "–", b.Say("no", "no")}
			if factor == "population" {
				row[0], row[1] = b.Say("Synthetic farms", "Predios sintéticos"), b.Say("%s draws", "%s sorteos", b.Number(most+1))
			}
			if !math.IsNaN(low) {
				row[3] = b.Interval(b.Number(low), b.Number(high))
			}
			if p < 0.05 && doubtful {
				row[4] = b.Say("in doubt", "en duda")
			} else if p < 0.05 {
				row[4] = b.Say("yes", "sí")
			}
			switch {
			case len(figures)+len(t.Rows) > 0:
			case doubtful:
				b.Paragraph("That is too many to trust these figures: raise the scenario's stop rules.", "Son demasiadas para confiar en estas cifras: suba las reglas de parada del escenario.")
			case p < 0.05:
				b.Paragraph("Within the ranges tried, the size of an outbreak depends most on %s.", "Dentro de los rangos probados, el tamaño de un brote depende sobre todo de %s.", row[0])
			default:
				b.Paragraph("No factor clearly changes the size of an outbreak.", "Ningún factor cambia claramente el tamaño de un brote.")
			}
			t.Rows, bars.Rows = append(t.Rows, row), append(bars.Rows, chart.Bar{Label: row[0], Value: r, Low: low, High: high, Text: row[2]})
		})
		if len(t.Rows) > 0 {
			b.Put(page.Block{Title: result[1], Table: t})
			if scenario, err := b.Project.ScenarioNamed("", b.Project.Sensitivity.Scenario); err == nil && result[0] == "cost" {
				report.CautionUnpriced(b.Builder, scenario.Name, costs.Unpriced(scenario.Model, nil))
			}
			figures = append(figures, page.Figure{Name: result[0], Title: result[1], Chart: bars, Note: note})
		}
	}
	b.Figures(figures...)
	b.Paragraph("From %d samples of %d iterations. The order of factors without a clear effect is chance.",
		"Según %d muestras de %d iteraciones. El orden de los factores sin efecto claro es casual.", samples, b.Project.Sensitivity.Iterations)
}
