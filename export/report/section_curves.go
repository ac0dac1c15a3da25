package report

import (
	"slices"
	"strconv"
	"strings"

	"github.com/hato-epi/hato/internal/chart"
	"github.com/hato-epi/hato/internal/page"
)

// curveOutbreaks bounds the work of the curves, which hardly change beyond it.
const curveOutbreaks = 1000

func writeCurves(b *builder) {
	b.Heading("Over time", "En el tiempo")
	b.forEachScenario(func(s *scenario) {
		all, name := b.notable(s)
		drawn := all.thinned(curveOutbreaks)
		b.Paragraph("The curves are for %s: %d simulated.", "Las curvas corresponden a %s: %d en la simulación.", name,
			len(all))
		daily, total := curves(drawn, b.readDailyInfections(s, drawn))
		dailyNote := b.Say("Mean, and the range of 19 outbreaks in 20.", "Media y rango de 19 de cada 20 brotes.")
		totalNote := b.Say("Median, and the range of 19 outbreaks in 20.", "Mediana y rango de 19 de cada 20 brotes.")
		if len(daily.X) < len(total.X) {
			dailyNote += b.Say(" The curve ends once a tenth have been cut short.",
				" La curva termina cuando se ha interrumpido la décima parte.")
		}
		if drawn.farms().anyCut() {
			totalNote += b.Say(" Those cut short keep their last count, so a level top is no sign of control.",
				" Los interrumpidos conservan su última cifra: un techo plano no indica control.")
		}
		if len(total.High) > 0 && slices.Max(total.High) > drawn.farms().at(1) {
			totalNote += b.Say(" A farm infected twice counts twice.", " Un predio infectado dos veces cuenta dos veces.")
		}
		if len(drawn) < len(all) {
			totalNote += b.Say(" Both charts use %d of them, of all sizes.",
				" Ambos gráficos usan %d, de todos los tamaños.", len(drawn))
		}
		lines := func(series chart.Series) chart.Lines {
			return chart.Lines{
				XAxis: b.Say("Days since the first infection", "Días desde la primera infección"),
				YAxis: b.Say("Farms", "Predios"), Series: []chart.Series{series},
			}
		}
		b.Figures(
			page.Figure{Title: b.Say("New infections a day", "Infecciones nuevas por día"), Note: dailyNote, Chart: lines(daily)},
			page.Figure{Title: b.Say("Infections so far", "Infecciones acumuladas"), Note: totalNote, Chart: lines(total)})
	})
}

// thinned keeps at most n outbreaks, at even steps of size.
func (all outbreaks) thinned(n int) outbreaks {
	if len(all) <= n {
		return all
	}
	kept := make(outbreaks, n)
	for i := range kept {
		kept[i] = all[(2*i+1)*len(all)/(2*n)]
	}
	return kept
}

// numbers lists the iterations for SQL.
func (all outbreaks) numbers() string {
	numbers := make([]string, len(all))
	for i, o := range all {
		numbers[i] = strconv.Itoa(o.iteration)
	}
	return strings.Join(numbers, ",")
}

// readDailyInfections returns the new infections of each day, by iteration.
func (b *builder) readDailyInfections(s *scenario, chosen outbreaks) map[int][]float64 {
	infections := map[int][]float64{}
	for _, o := range chosen {
		infections[o.iteration] = make([]float64, int(o.days)+1)
	}
	var iteration, day, count int64
	b.Each(`SELECT iteration::BIGINT, day::BIGINT, new_infected::BIGINT FROM daily
		WHERE scenario = $1 AND new_infected > 0 AND iteration IN (`+chosen.numbers()+`)`,
		[]any{s.Name}, []any{&iteration, &day, &count}, func() {
			if days := infections[int(iteration)]; int(day) < len(days) {
				days[day] = float64(count)
			}
		})
	return infections
}

// curves counts no infections for an outbreak that has ended. One that was stopped is unknown from then on.
func curves(drawn outbreaks, infections map[int][]float64) (daily, total chart.Series) {
	extend := func(series *chart.Series, day int, centre float64, d distribution) {
		series.X, series.Y = append(series.X, float64(day)), append(series.Y, centre)
		series.Low, series.High = append(series.Low, d.at(0.025)), append(series.High, d.at(0.975))
	}
	soFar, weight := make([]observation, len(drawn)), drawn.farms().weight()
	for day := range int(drawn.days().at(0.975)) + 1 {
		today := make([]observation, 0, len(drawn))
		for i, o := range drawn {
			count := 0.0
			if days := infections[o.iteration]; day < len(days) {
				count = days[day]
			}
			soFar[i] = observation{value: soFar[i].value + count, weight: o.weight}
			if !o.stillSpreading() || float64(day) <= o.days {
				today = append(today, observation{value: count, weight: o.weight})
			}
		}
		cumulative := newDistribution(slices.Clone(soFar))
		extend(&total, day, cumulative.at(0.5), cumulative)
		if known := newDistribution(today); known.weight() >= 0.9*weight*(1-1e-12) {
			mean, _ := known.mean()
			extend(&daily, day, mean, known)
		}
	}
	return daily, total
}
