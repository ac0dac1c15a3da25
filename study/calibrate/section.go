package calibrate

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/export/report"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/chart"
	"github.com/hato-epi/hato/internal/page"
)

// A section writes the study's part of the report.
type section struct {
	*page.Builder
	report.Study
}

func (b section) write() {
	b.Heading("Calibration", "Calibración")
	spec := b.Project.Calibrate
	var cutShort, undetected, farthest float64
	b.Each(`SELECT sum(observed) FILTER (measure = 'cut_short'), sum(observed) FILTER (measure = 'undetected'), (SELECT max(distance) FROM posterior) FROM calibration_fit`,
		nil, []any{&cutShort, &undetected, &farthest}, func() {})
	b.Paragraph("The %d of %d simulations that came closest to the observed outbreak give these values. The farthest of them is at a distance of %s. "+
		"%s were cut short and %s never detected, so could not be kept.",
		"Las %d simulaciones, de %d, más cercanas al brote observado dan estos valores. La más lejana está a una distancia de %s. "+
			"%s se interrumpieron y %s nunca se detectaron, y no pudieron conservarse.", spec.Keep, spec.Simulations, b.Number(farthest), b.Number(cutShort), b.Number(undetected))
	t := &page.Table{TextColumns: 2, Head: []string{
		b.Say("Parameter", "Parámetro"), b.Say("Range tried", "Rango probado"), b.Say("Median", "Mediana"), b.Say("95% interval", "Intervalo del 95 %"), b.Say("Mean ± error", "Media ± error"),
	}}
	b.Put(page.Block{Table: t})
	var figures []page.Figure
	for i, parameter := range spec.Parameters {
		var values []float64
		var value float64
		b.Each(`SELECT value FROM posterior WHERE parameter = $1 ORDER BY value`, []any{parameter.Key}, []any{&value}, func() { values = append(values, value) })
		if b.Err != nil {
			return
		}
		mean := export.EstimateOf(values)
		at := func(p float64) float64 { return stat.Quantile(p, stat.Empirical, values, nil) }
		t.Rows = append(t.Rows, []string{
			parameter.Key, b.Number(parameter.Min) + " – " + b.Number(parameter.Max), b.Number(at(0.5)),
			b.Interval(b.Number(at(0.025)), b.Number(at(0.975))), b.PlusMinus(mean.Mean, mean.Error),
		})
		if parameter.At(0.1) > parameter.Min && (at(0.2) < parameter.At(0.1) || at(0.8) > parameter.At(0.9)) {
			b.Caution("The values of %s crowd against an end of its range: widen it.", "Los valores de %s se agolpan en un extremo de su rango: amplíelo.", parameter.Key)
		}
		figures = append(figures, b.posteriorFigure(fmt.Sprint("parameter-", i+1), parameter, values))
	}
	b.Figures(append(b.writeFit(), figures...)...)
	if farthest > 0.5 {
		b.Caution("Some of the simulations kept are far from the observed outbreak. Run more, or doubt the model.",
			"Algunas simulaciones conservadas están lejos del brote observado. Haga más, o dude del modelo.")
	}
}

// posteriorFigure cuts the range into tenths of the prior, so that bars of one length mean that nothing was learnt.
func (b section) posteriorFigure(name string, parameter ingest.Range, values []float64) page.Figure {
	var edges []float64
	for tenth := range 10 {
		edges = append(edges, parameter.At(float64(tenth)/10))
	}
	edges, bars := slices.Compact(edges), chart.Bars{Axis: b.Say("% of the simulations kept", "% de las simulaciones conservadas")}
	for i, from := range edges {
		inClass := func(value float64) bool { return value >= from && (i+1 == len(edges) || value < edges[i+1]) }
		share := float64(floats.Count(inClass, values)) / float64(len(values))
		bars.Rows = append(bars.Rows, chart.Bar{Label: b.Say("from %s", "desde %s", b.Number(from)), Value: 100 * share, Text: b.Percent(share)})
	}
	return page.Figure{Name: name, Title: parameter.Key, Chart: bars, Note: b.Say("Before calibration the classes were about equally likely.", "Antes de calibrar, las clases eran casi igual de probables.")}
}

// writeFit tabulates the totals, and returns the figure of the curve if there is one.
func (b section) writeFit() []page.Figure {
	names := map[string]string{
		"infected_farms": b.Say("Farms infected", "Predios infectados"), "detected_farms": b.Say("Farms detected", "Predios detectados"),
		"duration_days": b.Say("Days from first to last detection", "Días de la primera a la última detección"),
	}
	t := &page.Table{TextColumns: 1, Head: []string{b.Say("Fit", "Ajuste"), b.Say("Observed", "Observado"), b.Say("Median kept", "Mediana conservada"), b.Say("95% of those kept", "95 % de las conservadas")}}
	kept, seen := chart.Series{Name: b.Say("Simulations kept", "Simulaciones conservadas")}, chart.Series{Name: b.Say("Observed", "Observado"), Dots: true}
	var measure string
	var day, observed, median, low, high float64
	var fit []export.FitValue
	b.Each(`SELECT measure, coalesce(day, 0), observed, median, low, high FROM calibration_fit WHERE median IS NOT NULL ORDER BY measure, day`,
		nil, []any{&measure, &day, &observed, &median, &low, &high}, func() {
			fit = append(fit, export.FitValue{Measure: measure, Day: int32(day), Observed: observed, Low: low, High: high})
			if measure != "curve" {
				t.Rows = append(t.Rows, []string{names[measure], b.Number(observed), b.Number(median), b.Interval(b.Number(low), b.Number(high))})
				return
			}
			kept.X, kept.Y, kept.Low, kept.High, seen.Y = append(kept.X, day), append(kept.Y, median), append(kept.Low, low), append(kept.High, high), append(seen.Y, observed)
		})
	if len(t.Rows) > 0 {
		b.Put(page.Block{Table: t})
	}
	if outside, all := misfit(fit, b.Project.Calibrate.OngoingDays); outside*5 > all {
		b.Caution("%d of the %d observed figures lie outside the range of the simulations kept: the model fits badly.",
			"%d de las %d cifras observadas quedan fuera del rango de las simulaciones conservadas: el modelo ajusta mal.", outside, all)
	}
	if seen.X = kept.X; len(seen.X) == 0 {
		return nil
	}
	return []page.Figure{{Name: "curve", Title: b.Say("Farms detected in each period", "Predios detectados en cada período"),
		Note:  b.Say("Median, and the range of 19 simulations in 20.", "Mediana y rango de 19 de cada 20 simulaciones."),
		Chart: chart.Lines{XAxis: b.Say("Days from the first detection", "Días desde la primera detección"), YAxis: b.Say("Farms", "Predios"), Series: []chart.Series{kept, seen}}}}
}

// misfit counts the observed figures, and those outside the range of the simulations kept. The empty periods after
// the outbreak were not observed and nearly always fit, so they count only where the simulations go on.
func misfit(fit []export.FitValue, watchedDays int) (outside, all int) {
	lastDay := int32(watchedDays)
	for _, f := range fit {
		if f.Observed > 0 {
			lastDay = max(lastDay, f.Day)
		}
	}
	for _, f := range fit {
		if f.Observed < f.Low || f.Observed > f.High {
			outside++
			all++
		} else if f.Day <= lastDay {
			all++
		}
	}
	return outside, all
}
