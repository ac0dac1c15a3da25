package report

import (
	"encoding/base64"
	"html/template"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/internal/chart"
)

func init() {
	studies = append(studies, section{"introduction", "introduction_risk", writeIntroduction})
}

func writeIntroduction(b *builder) {
	b.heading("Risk of introduction", "Riesgo de introducción")
	titles := map[string]string{"pathway": b.say("Pathway", "Vía"), "origin": b.say("Origin", "Origen"), "area": b.say("Area", "Área")}
	tables, bars := map[string]*table{}, map[string][]chart.Bar{}
	var level, name string
	var mean, se, low, high float64
	b.each(`SELECT level, coalesce(name, ''), probability, probability_se, probability_low, probability_high FROM introduction_risk
		QUALIFY row_number() OVER (PARTITION BY level ORDER BY probability DESC, name) <= 12 ORDER BY level, probability DESC, name`,
		nil, []any{&level, &name, &mean, &se, &low, &high}, func() {
			if level == "all" {
				b.paragraph("The disease enters in a year with a probability of %s; what is not known puts it between %s and %s.",
					"La enfermedad entra en un año con una probabilidad del %s; lo que se desconoce la sitúa entre el %s y el %s.", b.percent(mean), b.percent(low), b.percent(high))
				return
			}
			if tables[level] == nil {
				tables[level] = &table{TextColumns: 1, Head: []string{titles[level], b.say("% a year ± error", "% anual ± error"), b.say("95% interval", "Intervalo del 95 %")}}
			}
			label := b.riskLabel(level, name)
			tables[level].Rows = append(tables[level].Rows, []string{label, b.plusMinus(100*mean, 100*se), b.interval(b.short(100*low), b.short(100*high))})
			bars[level] = append(bars[level], chart.Bar{Label: label, Value: 100 * mean, Low: 100 * low, High: 100 * high, Text: b.percent(mean)})
		})
	if b.has("index_sources") && b.has("costs") {
		b.writeExpectedLoss()
	}
	var figures []figure
	for _, level := range []string{"pathway", "origin", "area"} {
		if tables[level] != nil {
			b.put(block{Table: tables[level]})
			figures = append(figures, figure{name: level, Title: titles[level], Note: b.say("The highest twelve at most. Lines are 95% intervals.", "Los doce mayores como máximo. Las líneas son intervalos del 95 %."),
				chart: chart.Bars{Axis: b.say("% a year", "% anual"), Rows: bars[level]}})
		}
	}
	drivers := chart.Bars{Axis: b.say("Rank correlation with the risk", "Correlación de rangos con el riesgo")}
	var pathways []string
	var pathway string
	b.each(`SELECT pathway, input, round(correlation, 2) FROM introduction_drivers ORDER BY abs(correlation) DESC LIMIT 8`, nil, []any{&pathway, &name, &mean}, func() {
		if !slices.Contains(pathways, pathway) {
			pathways = append(pathways, pathway)
		}
		drivers.Rows = append(drivers.Rows, chart.Bar{Label: b.say("%s [%d]", "%s [%d]", name, slices.Index(pathways, pathway)+1), Value: mean, Text: b.number(mean)})
	})
	if len(pathways) > 0 {
		b.paragraph("The uncertainty comes most from “%s”, in the pathway “%s”.", "La incertidumbre proviene sobre todo de «%s», en la vía «%s».",
			strings.TrimSuffix(drivers.Rows[0].Label, " [1]"), pathways[0])
		key := ""
		for i, pathway := range pathways {
			key += b.say("[%d] %s. ", "[%d] %s. ", i+1, pathway)
		}
		figures = append(figures, figure{name: "drivers", Title: b.say("What drives the uncertainty", "De qué depende la incertidumbre"), Note: key, chart: drivers})
	}
	b.figures(figures...)
	if slices.Contains(b.Pictures, export.IntroductionMap) {
		picture, err := os.ReadFile(filepath.Join(b.Folder, export.IntroductionMap))
		b.fail(err)
		b.put(block{Image: template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(picture))})
	}
	b.writeRatings()
}

func (b *builder) riskLabel(level, name string) string {
	if name == "" {
		return b.say("not stated", "sin indicar")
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

func (b *builder) writeExpectedLoss() {
	var scenario, currency string
	var introductions, cost, loss, se, low, high float64
	var iterations, cutShort int
	b.each(`SELECT scenario, currency, introductions, outbreak_cost, loss, coalesce(se, 'nan'), low, high, iterations, cut_short FROM expected_loss ORDER BY scenario`,
		nil, []any{&scenario, &currency, &introductions, &cost, &loss, &se, &low, &high, &iterations, &cutShort}, func() {
			bound := ""
			if cutShort > 0 {
				bound = atLeast
			}
			b.paragraph("Under scenario “%s” the expected loss is %s %s a year (%s to %s): %s introductions a year, at %s each. %d of its %d outbreaks were cut short.",
				"En el escenario «%s» la pérdida esperada es de %s %s al año (%s a %s): %s introducciones al año, a %s cada una. %d de sus %d brotes se interrumpieron.",
				scenario, bound+b.plusMinus(loss, se), currency, b.short(low), b.short(high), b.number(introductions),
				bound+b.short(cost), cutShort, iterations)
		})
}

func (b *builder) writeRatings() {
	levels := map[string]string{"negligible": b.say("negligible", "insignificante"), "low": b.say("low", "bajo"), "medium": b.say("medium", "medio"), "high": b.say("high", "alto")}
	t := &table{TextColumns: 5, Head: []string{
		b.say("Pathway", "Vía"), b.say("Release", "Liberación"), b.say("Exposure", "Exposición"), b.say("Risk", "Riesgo"), b.say("Uncertainty", "Incertidumbre"),
	}}
	var row [5]string
	b.each(`SELECT pathway, release, exposure, risk, uncertainty FROM introduction_ratings`, nil, []any{&row[0], &row[1], &row[2], &row[3], &row[4]},
		func() {
			t.Rows = append(t.Rows, []string{row[0], levels[row[1]], levels[row[2]], levels[row[3]], levels[row[4]]})
		})
	if len(t.Rows) > 0 {
		b.caution("These pathways have ratings, not data. Ratings are not probabilities, and are in none of the figures above.",
			"Estas vías tienen calificaciones, no datos. No son probabilidades, y no entran en ninguna de las cifras anteriores.")
		b.put(block{Table: t})
	}
}
