package introduction

import (
	"encoding/base64"
	"html/template"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hato-epi/hato/export"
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
	b.Heading("Risk of introduction", "Riesgo de introducción")
	titles := map[string]string{"pathway": b.Say("Pathway", "Vía"), "origin": b.Say("Origin", "Origen"), "area": b.Say("Area", "Área")}
	tables, bars := map[string]*page.Table{}, map[string][]chart.Bar{}
	var level, name string
	var mean, se, low, high float64
	b.Each(`SELECT level, coalesce(name, ''), probability, probability_se, probability_low, probability_high FROM introduction_risk
		QUALIFY row_number() OVER (PARTITION BY level ORDER BY probability DESC, name) <= 12 ORDER BY level, probability DESC, name`,
		nil, []any{&level, &name, &mean, &se, &low, &high}, func() {
			if level == "all" {
				b.Paragraph("The disease enters in a year with a probability of %s; what is not known puts it between %s and %s.",
					"La enfermedad entra en un año con una probabilidad del %s; lo que se desconoce la sitúa entre el %s y el %s.", b.Percent(mean), b.Percent(low), b.Percent(high))
				return
			}
			if tables[level] == nil {
				tables[level] = &page.Table{TextColumns: 1, Head: []string{titles[level], b.Say("% a year ± error", "% anual ± error"), b.Say("95% interval", "Intervalo del 95 %")}}
			}
			label := b.riskLabel(level, name)
			tables[level].Rows = append(tables[level].Rows, []string{label, b.PlusMinus(100*mean, 100*se), b.Interval(b.Short(100*low), b.Short(100*high))})
			bars[level] = append(bars[level], chart.Bar{Label: label, Value: 100 * mean, Low: 100 * low, High: 100 * high, Text: b.Percent(mean)})
		})
	if slices.Contains(b.Tables, "index_sources") && slices.Contains(b.Tables, "costs") {
		b.writeExpectedLoss()
	}
	var figures []page.Figure
	for _, level := range []string{"pathway", "origin", "area"} {
		if tables[level] != nil {
			b.Put(page.Block{Table: tables[level]})
			figures = append(figures, page.Figure{Name: level, Title: titles[level], Note: b.Say("The highest twelve at most. Lines are 95% intervals.", "Los doce mayores como máximo. Las líneas son intervalos del 95 %."),
				Chart: chart.Bars{Axis: b.Say("% a year", "% anual"), Rows: bars[level]}})
		}
	}
	drivers := chart.Bars{Axis: b.Say("Rank correlation with the risk", "Correlación de rangos con el riesgo")}
	var pathways []string
	var pathway string
	b.Each(`SELECT pathway, input, round(correlation, 2) FROM introduction_drivers ORDER BY abs(correlation) DESC LIMIT 8`, nil, []any{&pathway, &name, &mean}, func() {
		if !slices.Contains(pathways, pathway) {
			pathways = append(pathways, pathway)
		}
		drivers.Rows = append(drivers.Rows, chart.Bar{Label: b.Say("%s [%d]", "%s [%d]", name, slices.Index(pathways, pathway)+1), Value: mean, Text: b.Number(mean)})
	})
	if len(pathways) > 0 {
		b.Paragraph("The uncertainty comes most from “%s”, in the pathway “%s”.", "La incertidumbre proviene sobre todo de «%s», en la vía «%s».",
			strings.TrimSuffix(drivers.Rows[0].Label, " [1]"), pathways[0])
		key := ""
		for i, pathway := range pathways {
			key += b.Say("[%d] %s. ", "[%d] %s. ", i+1, pathway)
		}
		figures = append(figures, page.Figure{Name: "drivers", Title: b.Say("What drives the uncertainty", "De qué depende la incertidumbre"), Note: key, Chart: drivers})
	}
	b.Figures(figures...)
	if slices.Contains(b.Pictures, export.IntroductionMap) {
		picture, err := os.ReadFile(filepath.Join(b.Folder, export.IntroductionMap))
		b.Fail(err)
		b.Put(page.Block{Image: template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(picture))})
	}
	b.writeRatings()
}

func (b section) riskLabel(level, name string) string {
	if name == "" {
		return b.Say("not stated", "sin indicar")
	}
	if level == "area" && b.Areas != nil {
		for i, area := range b.Areas.List {
			if area.Code == name && area.Name != "" {
				return b.Areas.Label(i)
			}
		}
	}
	return name
}

func (b section) writeExpectedLoss() {
	var scenario, currency string
	var introductions, cost, loss, se, low, high float64
	var iterations, cutShort int
	var priced []string
	b.Each(`SELECT scenario, currency, introductions, outbreak_cost, loss, coalesce(se, 'nan'), low, high, iterations, cut_short FROM expected_loss ORDER BY scenario`,
		nil, []any{&scenario, &currency, &introductions, &cost, &loss, &se, &low, &high, &iterations, &cutShort}, func() {
			bound := ""
			if cutShort > 0 {
				bound = "≥\u00a0"
			}
			b.Paragraph("Under scenario “%s” the expected loss is %s %s a year (%s to %s): %s introductions a year, at %s each. %d of its %d outbreaks were cut short.",
				"En el escenario «%s» la pérdida esperada es de %s %s al año (%s a %s): %s introducciones al año, a %s cada una. %d de sus %d brotes se interrumpieron.",
				scenario, bound+b.PlusMinus(loss, se), currency, bound+b.Short(low), bound+b.Short(high), b.Number(introductions),
				bound+b.Short(cost), cutShort, iterations)
			priced = append(priced, scenario)
		})
	for i := range b.Project.Scenarios {
		if s := &b.Project.Scenarios[i]; slices.Contains(priced, s.Name) {
			report.CautionUnpriced(b.Builder, s.Name, report.Unpriced(b.Builder, s))
		}
	}
}

func (b section) writeRatings() {
	levels := map[string]string{"negligible": b.Say("negligible", "insignificante"), "low": b.Say("low", "bajo"), "medium": b.Say("medium", "medio"), "high": b.Say("high", "alto")}
	t := &page.Table{TextColumns: 5, Head: []string{
		b.Say("Pathway", "Vía"), b.Say("Release", "Liberación"), b.Say("Exposure", "Exposición"), b.Say("Risk", "Riesgo"), b.Say("Uncertainty", "Incertidumbre"),
	}}
	var row [5]string
	b.Each(`SELECT pathway, release, exposure, risk, uncertainty FROM introduction_ratings`, nil, []any{&row[0], &row[1], &row[2], &row[3], &row[4]},
		func() {
			t.Rows = append(t.Rows, []string{row[0], levels[row[1]], levels[row[2]], levels[row[3]], levels[row[4]]})
		})
	if len(t.Rows) > 0 {
		b.Caution("These pathways have ratings, not data. Ratings are not probabilities, and are in none of the figures above.",
			"Estas vías tienen calificaciones, no datos. No son probabilidades, y no entran en ninguna de las cifras anteriores.")
		b.Put(page.Block{Table: t})
	}
}
