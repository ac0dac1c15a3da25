package report

import (
	"math"
	"slices"
	"sort"

	"github.com/hato-epi/hato/internal/chart"
)

// curveIterations bounds the work of the curves, which hardly change beyond it.
const curveIterations = 2000

// An outbreak that ended adds no infections. One that was stopped is unknown from then on.
const curveQuery = `
	WITH runs AS (FROM iterations WHERE scenario = $1 AND iteration <= $2),
	days AS (
		SELECT iteration, day, ended <> 'extinct' AND day > duration_days AS stopped, coalesce(new_infected, 0) AS today,
			sum(coalesce(new_infected, 0)) OVER (PARTITION BY iteration ORDER BY day) AS so_far
		FROM runs CROSS JOIN range($3::INTEGER + 1) AS calendar(day)
		LEFT JOIN (FROM daily WHERE scenario = $1 AND iteration <= $2) USING (iteration, day)
	)
	SELECT day, avg(stopped::INTEGER), coalesce(avg(today) FILTER (NOT stopped), 0),
		coalesce(quantile_disc(today, 0.025) FILTER (NOT stopped), 0), coalesce(quantile_disc(today, 0.975) FILTER (NOT stopped), 0),
		quantile_disc(so_far, 0.5)::DOUBLE, quantile_disc(so_far, 0.025)::DOUBLE, quantile_disc(so_far, 0.975)::DOUBLE
	FROM days GROUP BY day ORDER BY day`

func writeCurves(b *builder) {
	b.heading("Over time", "En el tiempo")
	b.forEachScenario(func(s *scenario) {
		var daily, total chart.Series
		var day, stopped float64
		var v [6]float64
		extend := func(series *chart.Series, v []float64) {
			series.X, series.Y, series.Low, series.High = append(series.X, day), append(series.Y, v[0]), append(series.Low, v[1]), append(series.High, v[2])
		}
		b.each(curveQuery, []any{s.name, curveIterations, int(s.days.at(0.975))}, []any{&day, &stopped, &v[0], &v[1], &v[2], &v[3], &v[4], &v[5]}, func() {
			if extend(&total, v[3:]); stopped <= 0.1 {
				extend(&daily, v[:3])
			}
		})
		dailyNote := b.say("Mean, and the range of 19 outbreaks in 20.", "Media y rango de 19 de cada 20 brotes.")
		totalNote := b.say("Median, and the range of 19 outbreaks in 20.", "Mediana y rango de 19 de cada 20 brotes.")
		if len(daily.X) < len(total.X) {
			dailyNote += b.say(" The curve ends once a tenth have been cut short.", " La curva termina cuando se ha interrumpido la décima parte.")
		}
		if s.cutShort > 0 {
			totalNote += b.say(" Those cut short keep their last count, so a level top is no sign of control.",
				" Los interrumpidos conservan su última cifra: un techo plano no indica control.")
		}
		if len(s.farms) > curveIterations {
			totalNote += b.say(" Both charts use the first %d outbreaks.", " Ambos gráficos usan los primeros %d brotes.", curveIterations)
		}
		axis, farms := b.say("Days since the first infection", "Días desde la primera infección"), b.say("Farms", "Predios")
		b.figures(
			figure{Title: b.say("New infections a day", "Infecciones nuevas por día"), Note: dailyNote, chart: chart.Lines{XAxis: axis, YAxis: farms, Series: []chart.Series{daily}}},
			figure{Title: b.say("Infections so far", "Infecciones acumuladas"), Note: totalNote, chart: chart.Lines{XAxis: axis, YAxis: farms, Series: []chart.Series{total}}})
	})
}

func writeSizes(b *builder) {
	b.heading("Small and large outbreaks", "Brotes pequeños y grandes")
	b.forEachScenario(func(s *scenario) {
		b.paragraph("One outbreak in twenty infected %s farms or more; the largest infected %s.",
			"Uno de cada veinte brotes infectó %s predios o más; el mayor infectó %s.", b.number(s.farms.at(0.95)), b.number(s.farms.at(1)))
		if s.cutShort > 0 {
			b.caution("%d outbreaks are counted at the size and day at which they were cut short.",
				"%d brotes se cuentan con el tamaño y el día en que se interrumpieron.", s.cutShort)
		}
		b.figures(
			figure{Title: b.say("Farms infected", "Predios infectados"), chart: b.classes(s.farms)},
			figure{Title: b.say("Duration in days", "Duración en días"), chart: b.classes(s.days)})
	})
}

// classes widen as 1, 2–4, 5–9, 10–19, 20–49…, so that rare large values get rows of their own.
func (b *builder) classes(values sample) chart.Bars {
	bars := chart.Bars{Axis: b.say("% of outbreaks", "% de los brotes")}
	for i, from := 0, 0.0; from <= values.at(1); i++ {
		below := []float64{1, 2, 5}[i%3] * math.Pow(10, float64(i/3))
		count := sort.SearchFloat64s(values, below) - sort.SearchFloat64s(values, from)
		label := b.number(from)
		if below-1 > from {
			label += " – " + b.number(below-1)
		}
		if share := float64(count) / float64(len(values)); count > 0 || len(bars.Rows) > 0 {
			bars.Rows = append(bars.Rows, chart.Bar{Label: label, Value: 100 * share, Text: b.percent(share)})
		}
		from = below
	}
	return bars
}

func writeRoutes(b *builder) {
	b.heading("Spread and detection", "Propagación y detección")
	type key struct{ scenario, event string }
	counts := map[key][]chart.Bar{}
	var k key
	var cause string
	var share float64
	b.each(`SELECT scenario, event, cause, count(*) / sum(count(*)) OVER (PARTITION BY scenario, event) AS share
		FROM events WHERE event IN ('infected', 'detected') AND cause <> 'index' GROUP BY scenario, event, cause ORDER BY share DESC, cause`,
		nil, []any{&k.scenario, &k.event, &cause, &share}, func() {
			counts[k] = append(counts[k], chart.Bar{Label: b.term(cause), Value: 100 * share, Text: b.percent(share)})
		})
	b.forEachScenario(func(s *scenario) {
		var detections int
		var day float64
		b.each(`SELECT count(first_detection_day), coalesce(quantile_disc(first_detection_day, 0.5), 0) FROM iterations WHERE scenario = $1`,
			[]any{s.name}, []any{&detections, &day}, func() {})
		if detections == 0 {
			b.paragraph("No outbreak was detected.", "No se detectó ningún brote.")
		} else {
			b.paragraph("%d of %d outbreaks were detected, half of them by day %s.", "Se detectaron %d de %d brotes, la mitad de ellos hasta el día %s.",
				detections, len(s.farms), b.number(day))
		}
		figures := []figure{
			{Title: b.say("How farms were infected", "Cómo se infectaron los predios"), chart: chart.Bars{Axis: b.say("% of infections", "% de las infecciones"), Rows: counts[key{s.name, "infected"}]}},
			{Title: b.say("How they were found", "Cómo se detectaron"), chart: chart.Bars{Axis: b.say("% of detections", "% de las detecciones"), Rows: counts[key{s.name, "detected"}]}},
		}
		b.figures(slices.DeleteFunc(figures, func(f figure) bool { return len(f.chart.(chart.Bars).Rows) == 0 })...)
	})
}

func writeCosts(b *builder) {
	b.heading("Costs", "Costos")
	type costs struct {
		bars  []chart.Bar
		table [][]string
	}
	byScenario := map[string]costs{}
	var name, item, kind string
	var mean, se, low, high float64
	b.each(`SELECT scenario, item, kind, round(avg(amount), 2) AS mean, coalesce(stddev_samp(amount) / sqrt(count(*)), 'nan'),
			quantile_disc(amount, 0.025), quantile_disc(amount, 0.975)
		FROM costs GROUP BY scenario, item, kind ORDER BY mean DESC, item`, nil, []any{&name, &item, &kind, &mean, &se, &low, &high}, func() {
		c, label := byScenario[name], b.term(item)
		if kind == "indirect" {
			label += " *"
		}
		c.bars = append(c.bars, chart.Bar{Label: label, Value: mean})
		c.table = append(c.table, []string{label, b.plusMinus(mean, se), b.short(low), b.short(high)})
		byScenario[name] = c
	})
	b.forEachScenario(func(s *scenario) {
		if s.cost == nil {
			b.paragraph("This scenario has no prices.", "Este escenario no tiene precios.")
			return
		}
		b.paragraph("An outbreak costs %s %s on average. Items marked * are indirect costs.",
			"Un brote cuesta en promedio %s %s. Las partidas con * son costos indirectos.", b.meanWithError(s.cost), s.currency)
		b.figures(figure{Title: b.say("Mean cost by item", "Costo medio por partida"), chart: chart.Bars{Axis: s.currency, Rows: byScenario[s.name].bars}})
		b.put(block{Table: &table{TextColumns: 1, Rows: byScenario[s.name].table, Head: []string{
			s.currency, b.say("Mean ± error", "Media ± error"), b.say("Percentile 2.5", "Percentil 2,5"), b.say("Percentile 97.5", "Percentil 97,5"),
		}}})
	})
}
