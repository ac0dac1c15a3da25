package report

import (
	"fmt"
	"slices"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/chart"
)

func init() { studies = append(studies, section{"calibrate", "posterior", writeCalibration}) }

func writeCalibration(b *builder) {
	b.heading("Calibration", "Calibración")
	spec := b.Project.Calibrate
	var cutShort, undetected, farthest float64
	b.each(`SELECT sum(observed) FILTER (measure = 'cut_short'), sum(observed) FILTER (measure = 'undetected'), (SELECT max(distance) FROM posterior) FROM calibration_fit`,
		nil, []any{&cutShort, &undetected, &farthest}, func() {})
	b.paragraph("The %d of %d simulations that came closest to the observed outbreak give these values. The farthest of them is at a distance of %s. "+
		"%s were cut short and %s never detected, so could not be kept.",
		"Las %d simulaciones, de %d, más cercanas al brote observado dan estos valores. La más lejana está a una distancia de %s. "+
			"%s se interrumpieron y %s nunca se detectaron, y no pudieron conservarse.", spec.Keep, spec.Simulations, b.number(farthest), b.number(cutShort), b.number(undetected))
	t := &table{TextColumns: 2, Head: []string{
		b.say("Parameter", "Parámetro"), b.say("Range tried", "Rango probado"), b.say("Median", "Mediana"), b.say("95% interval", "Intervalo del 95 %"), b.say("Mean ± error", "Media ± error"),
	}}
	b.put(block{Table: t})
	var figures []figure
	for i, parameter := range spec.Parameters {
		var values distribution
		var value float64
		b.each(`SELECT value FROM posterior WHERE parameter = $1 ORDER BY value`, []any{parameter.Key}, []any{&value}, func() { values = append(values, observation{value: value, weight: 1}) })
		if b.err != nil {
			return
		}
		t.Rows = append(t.Rows, []string{
			parameter.Key, b.number(parameter.Min) + " – " + b.number(parameter.Max), b.number(values.at(0.5)),
			b.interval(b.number(values.at(0.025)), b.number(values.at(0.975))), b.plusMinus(values.mean()),
		})
		if parameter.At(0.1) > parameter.Min && (values.at(0.2) < parameter.At(0.1) || values.at(0.8) > parameter.At(0.9)) {
			b.caution("The values of %s crowd against an end of its range: widen it.", "Los valores de %s se agolpan en un extremo de su rango: amplíelo.", parameter.Key)
		}
		figures = append(figures, b.posteriorFigure(fmt.Sprint("parameter-", i+1), parameter, values))
	}
	b.figures(append(b.writeFit(), figures...)...)
	if farthest > 0.5 {
		b.caution("Some of the simulations kept are far from the observed outbreak. Run more, or doubt the model.",
			"Algunas simulaciones conservadas están lejos del brote observado. Haga más, o dude del modelo.")
	}
}

// posteriorFigure cuts the range into tenths of the prior, so that bars of one length mean that nothing was learnt.
func (b *builder) posteriorFigure(name string, parameter ingest.Range, values distribution) figure {
	var edges []float64
	for tenth := range 10 {
		edges = append(edges, parameter.At(float64(tenth)/10))
	}
	edges, bars := slices.Compact(edges), chart.Bars{Axis: b.say("% of the simulations kept", "% de las simulaciones conservadas")}
	for i, from := range edges {
		share := values.share(func(o observation) bool { return o.value >= from && (i+1 == len(edges) || o.value < edges[i+1]) })
		bars.Rows = append(bars.Rows, chart.Bar{Label: b.say("from %s", "desde %s", b.number(from)), Value: 100 * share, Text: b.percent(share)})
	}
	return figure{name: name, Title: parameter.Key, chart: bars, Note: b.say("Before calibration the classes were about equally likely.", "Antes de calibrar, las clases eran casi igual de probables.")}
}

// writeFit tabulates the totals, and returns the figure of the curve if there is one.
func (b *builder) writeFit() []figure {
	names := map[string]string{
		"infected_farms": b.say("Farms infected", "Predios infectados"), "detected_farms": b.say("Farms detected", "Predios detectados"),
		"duration_days": b.say("Days from first to last detection", "Días de la primera a la última detección"),
	}
	t := &table{TextColumns: 1, Head: []string{b.say("Fit", "Ajuste"), b.say("Observed", "Observado"), b.say("Median kept", "Mediana conservada"), b.say("95% of those kept", "95 % de las conservadas")}}
	kept, seen := chart.Series{Name: b.say("Simulations kept", "Simulaciones conservadas")}, chart.Series{Name: b.say("Observed", "Observado"), Dots: true}
	var measure string
	var day, observed, median, low, high float64
	outside := 0
	b.each(`SELECT measure, coalesce(day, 0), observed, median, low, high FROM calibration_fit WHERE median IS NOT NULL ORDER BY measure, day`,
		nil, []any{&measure, &day, &observed, &median, &low, &high}, func() {
			if observed < low || observed > high {
				outside++
			}
			if measure != "curve" {
				t.Rows = append(t.Rows, []string{names[measure], b.number(observed), b.number(median), b.interval(b.number(low), b.number(high))})
				return
			}
			kept.X, kept.Y, kept.Low, kept.High, seen.Y = append(kept.X, day), append(kept.Y, median), append(kept.Low, low), append(kept.High, high), append(seen.Y, observed)
		})
	if len(t.Rows) > 0 {
		b.put(block{Table: t})
	}
	if all := len(t.Rows) + len(seen.Y); outside*5 > all {
		b.caution("%d of the %d observed figures lie outside the range of the simulations kept: the model fits badly.",
			"%d de las %d cifras observadas quedan fuera del rango de las simulaciones conservadas: el modelo ajusta mal.", outside, all)
	}
	if seen.X = kept.X; len(seen.X) == 0 {
		return nil
	}
	return []figure{{name: "curve", Title: b.say("Farms detected in each period", "Predios detectados en cada período"),
		Note:  b.say("Median, and the range of 19 simulations in 20.", "Mediana y rango de 19 de cada 20 simulaciones."),
		chart: chart.Lines{XAxis: b.say("Days from the first detection", "Días desde la primera detección"), YAxis: b.say("Farms", "Predios"), Series: []chart.Series{kept, seen}}}}
}
