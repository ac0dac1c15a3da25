package report

import (
	"math"

	"github.com/hato-epi/hato/internal/chart"
)

func init() { studies = append(studies, section{"sensitivity", "sensitivity", writeSensitivity}) }

func writeSensitivity(b *builder) {
	b.heading("What drives the results", "De qué dependen los resultados")
	var samples int
	var cutShort float64
	b.each(`SELECT count(*), avg(value) FROM sensitivity_samples WHERE role = 'result' AND name = 'cut_short'`, nil, []any{&samples, &cutShort}, func() {})
	note := b.say("To the right, a higher value raises it. Lines are 95% intervals.", "A la derecha, un valor mayor lo aumenta. Las líneas son intervalos del 95 %.")
	if b.Project.Sensitivity.Populations > 0 {
		note += " " + b.say("The bar of the synthetic farms has no direction.", "La barra de los predios sintéticos no tiene dirección.")
	}
	if cutShort > 0 {
		const english, spanish = "%s of the iterations were cut short, which can weaken a correlation or reverse it.",
			"El %s de las iteraciones se interrumpió, lo que puede debilitar o invertir una correlación."
		b.caution(english, spanish, b.percent(cutShort))
		note += " " + b.say(english, spanish, b.percent(cutShort))
	}
	// An outbreak that spreads faster meets its stop rule sooner, and then seems shorter and cheaper.
	doubtful := cutShort > 0.1
	var figures []figure
	for _, result := range [][2]string{
		{"infected_farms", b.say("Farms infected", "Predios infectados")}, {"duration_days", b.say("Duration", "Duración")}, {"cost", b.say("Cost", "Costo")},
	} {
		t := &table{TextColumns: 2, Head: []string{b.say("Factor", "Factor"), b.say("Range", "Rango"), b.say("Correlation", "Correlación"), b.say("95% interval", "Intervalo del 95 %"), b.say("Clear effect", "Efecto claro")}}
		bars := chart.Bars{Axis: b.say("Partial rank correlation", "Correlación parcial de rangos")}
		var factor string
		var least, most, r, low, high, p float64
		b.each(`SELECT factor, min, max, round(coalesce(prcc, 'nan'), 2), round(coalesce(low, 'nan'), 2), round(coalesce(high, 'nan'), 2), coalesce(p, 1)
			FROM sensitivity WHERE result = $1 ORDER BY rank`, []any{result[0]}, []any{&factor, &least, &most, &r, &low, &high, &p}, func() {
			row := []string{factor, b.number(least) + " – " + b.number(most), b.number(r), "–", b.say("no", "no")}
			if factor == "population" {
				row[0], row[1] = b.say("Synthetic farms", "Predios sintéticos"), b.say("%s draws", "%s sorteos", b.number(most+1))
			}
			if !math.IsNaN(low) {
				row[3] = b.interval(b.number(low), b.number(high))
			}
			if p < 0.05 && doubtful {
				row[4] = b.say("in doubt", "en duda")
			} else if p < 0.05 {
				row[4] = b.say("yes", "sí")
			}
			switch {
			case len(figures)+len(t.Rows) > 0:
			case doubtful:
				b.paragraph("That is too many to trust these figures: raise the scenario's stop rules.", "Son demasiadas para confiar en estas cifras: suba las reglas de parada del escenario.")
			case p < 0.05:
				b.paragraph("Within the ranges tried, the size of an outbreak depends most on %s.", "Dentro de los rangos probados, el tamaño de un brote depende sobre todo de %s.", row[0])
			default:
				b.paragraph("No factor clearly changes the size of an outbreak.", "Ningún factor cambia claramente el tamaño de un brote.")
			}
			t.Rows, bars.Rows = append(t.Rows, row), append(bars.Rows, chart.Bar{Label: row[0], Value: r, Low: low, High: high, Text: row[2]})
		})
		if len(t.Rows) > 0 {
			b.put(block{Title: result[1], Table: t})
			figures = append(figures, figure{name: result[0], Title: result[1], chart: bars, Note: note})
		}
	}
	b.figures(figures...)
	b.paragraph("From %d samples of %d iterations. The order of factors without a clear effect is chance.",
		"Según %d muestras de %d iteraciones. El orden de los factores sin efecto claro es casual.", samples, b.Project.Sensitivity.Iterations)
}
