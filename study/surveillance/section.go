package surveillance

import (
	"slices"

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
	b.Heading("Where to test", "Dónde muestrear")
	names := map[string]string{
		"chosen": b.Say("Chosen", "Elegidos"), "random": b.Say("Random", "Al azar"), "largest": b.Say("Largest", "Los mayores"),
		"highest_degree": b.Say("Most trading partners", "Con más contactos"), "most_infected": b.Say("Most often infected", "Los más infectados"),
	}
	t := &page.Table{TextColumns: 1, Head: []string{
		b.Say("Choice", "Elección"), b.Say("Farms", "Predios"), b.Say("Found first, %", "Hallados antes, %"), b.Say("Days gained", "Días ganados"),
		b.Say("Days behind the chosen", "Días menos que los elegidos"), b.Say("Farms spared", "Predios evitados"), b.Say("Cost a year", "Costo anual"),
	}}
	var curves []chart.Series
	var strategy, currency string
	var share, farms, cost, found, foundSE, days, daysSE, spared, sparedSE, behind, behindSE float64
	var outbreaks, cutShort int
	b.Each(`SELECT strategy, budget_share, farms, cost, currency, outbreaks, cut_short, detection, detection_se, days_gained, days_gained_se,
			farms_spared, farms_spared_se, days_behind, days_behind_se FROM surveillance ORDER BY strategy <> 'chosen', strategy, budget_share`, nil,
		[]any{&strategy, &share, &farms, &cost, &currency, &outbreaks, &cutShort, &found, &foundSE, &days, &daysSE, &spared, &sparedSE, &behind, &behindSE}, func() {
			if len(curves) == 0 || curves[len(curves)-1].Name != names[strategy] {
				curves = append(curves, chart.Series{Name: names[strategy], X: []float64{0}, Y: []float64{0}, Low: []float64{0}, High: []float64{0}})
			}
			c := &curves[len(curves)-1]
			c.X, c.Y, c.Low, c.High = append(c.X, 100*share), append(c.Y, days), append(c.Low, days-1.96*daysSE), append(c.High, days+1.96*daysSE)
			if share < 1 {
				return
			}
			gap := b.PlusMinus(behind, behindSE)
			if strategy == "chosen" {
				gap = ""
				b.Paragraph("Testing the %s chosen farms every %d days finds %s of outbreaks before anyone reports them. Over all outbreaks that gains %s days, for %s %s a year.",
					"Muestrear los %s predios elegidos cada %d días halla el %s de los brotes antes de que alguien los notifique. Sobre todos los brotes se ganan %s días, por %s %s al año.",
					b.Number(farms), b.Project.Surveillance.EveryDays, b.Percent(found), b.PlusMinus(days, daysSE), b.Short(cost), currency)
			}
			t.Rows = append(t.Rows, []string{
				names[strategy], b.Number(farms), b.PlusMinus(100*found, 100*foundSE), b.PlusMinus(days, daysSE), gap, b.PlusMinus(spared, sparedSE), b.Short(cost) + " " + currency,
			})
		})
	b.Put(page.Block{Table: t, Title: b.Say("Judged on %d fresh outbreaks, %d of them cut short; means ± Monte Carlo error",
		"Evaluado en %d brotes nuevos, %d de ellos interrumpidos; medias ± error de Monte Carlo", outbreaks, cutShort)})
	b.Paragraph("Farms spared are those not yet infected when the outbreak is found. Try the plan in a scenario to see its effect on the final size.",
		"Los predios evitados son los que aún no se han infectado cuando se halla el brote. Pruebe el plan en un escenario para ver su efecto en el tamaño final.")
	b.Figures(page.Figure{Name: "budget", Title: b.Say("Days gained against the budget", "Días ganados según el presupuesto"),
		Note:  b.Say("Bands are 95% intervals of the means.", "Las bandas son intervalos del 95 % de las medias."),
		Chart: chart.Lines{XAxis: b.Say("% of the budget", "% del presupuesto"), YAxis: b.Say("Days", "Días"), Series: curves}})

	list := &page.Table{TextColumns: 4, Folded: true, Head: []string{
		b.Say("Farm", "Predio"), b.Say("Area", "Área"), b.Say("Type", "Tipo"), b.Say("Head", "Cabezas"), b.Say("Farms", "Predios"), b.Say("Animals to sample", "Animales a muestrear"),
	}}
	var row [6]string
	b.Each(`SELECT coalesce(farm, '–'), coalesce(area_name, area, ''), type, size, farms, animals_to_sample FROM field_list LIMIT 100`,
		nil, []any{&row[0], &row[1], &row[2], &row[3], &row[4], &row[5]}, func() { list.Rows = append(list.Rows, slices.Clone(row[:])) })
	b.Put(page.Block{Table: list, Title: b.Say("The first %d lines of the field list", "Las primeras %d líneas de la lista de campo", len(list.Rows))})
	if slices.ContainsFunc(list.Rows, func(row []string) bool { return row[0] == "–" }) {
		b.Caution("Synthetic farms are not addresses, so the field list gives areas and farm profiles. Real farms that fit them may do less well than the simulated ones.",
			"Los predios sintéticos no son direcciones: la lista de campo da áreas y perfiles. Los predios reales que los cumplan pueden rendir menos que los simulados.")
	}
}
