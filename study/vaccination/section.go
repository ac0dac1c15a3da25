package vaccination

import (
	"slices"
	"strings"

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
	b.Heading("Risk after vaccination", "Riesgo tras la vacunación")
	var name string
	var mean, se float64
	totals := &page.Table{TextColumns: 2, Head: []string{b.Say("Calendar", "Calendario"), b.Say("Share vaccinated each month", "Fracción vacunada cada mes"), b.Say("Risky contacts in all", "Contactos de riesgo en total")}}
	var shares []any
	b.Each(`SELECT calendar, contacts, se, list(share ORDER BY month) FROM vaccination_calendars
		JOIN (SELECT calendar, sum(risky_contacts ORDER BY month) AS contacts, sum(risky_contacts_se ORDER BY month) AS se FROM vaccination_risk GROUP BY 1) USING (calendar)
		GROUP BY ALL ORDER BY contacts, calendar`, nil, []any{&name, &mean, &se, &shares}, func() {
		if len(totals.Rows) == 0 {
			b.Paragraph("On average, calendar “%s” leaves the least risk: about %s unvaccinated calves moved into contact with a carrier.",
				"En promedio, el calendario «%s» deja el menor riesgo: unos %s terneros sin vacunar trasladados en contacto con un portador.", name, b.Number(mean))
		}
		var texts []string
		for _, share := range shares {
			value, _ := share.(float64)
			texts = append(texts, b.Percent(value))
		}
		totals.Rows = append(totals.Rows, []string{name, strings.Join(texts, " · "), b.PlusMinus(mean, se)})
	})
	b.Put(page.Block{Table: totals})
	if len(totals.Rows) > 1 {
		b.Each(`SELECT $2 FROM vaccination_comparison WHERE [calendar, against] IN ([$1, $2], [$2, $1]) HAVING count(safer) = 0`,
			[]any{totals.Rows[0][0], totals.Rows[1][0]}, []any{&name}, func() {
				b.Caution("The inputs are too uncertain to tell it from “%s” in any month.", "Los datos son demasiado inciertos para distinguirlo de «%s» en algún mes.", name)
			})
	}

	var indexes, contacts []chart.Series
	monthly := &page.Table{TextColumns: 1, Head: []string{b.Say("Month", "Mes")}}
	var month string
	var number int
	var low, high, contactsMean float64
	b.Each(`SELECT calendar, strftime(month, '%Y-%m'), row_number() OVER (PARTITION BY calendar ORDER BY month), risk_index, risk_index_se, risk_index_p05, risk_index_p95, risky_contacts
		FROM vaccination_risk ORDER BY calendar, month`, nil, []any{&name, &month, &number, &mean, &se, &low, &high, &contactsMean}, func() {
		if number == 1 {
			indexes, contacts, monthly.Head = append(indexes, chart.Series{Name: name}), append(contacts, chart.Series{Name: name}), append(monthly.Head, name)
		}
		if len(indexes) == 1 {
			monthly.Rows = append(monthly.Rows, []string{month})
		}
		monthly.Rows[number-1] = append(monthly.Rows[number-1], b.PlusMinus(mean, se))
		i, c := &indexes[len(indexes)-1], &contacts[len(contacts)-1]
		i.X, i.Y, i.Low, i.High = append(i.X, float64(number)), append(i.Y, mean), append(i.Low, low), append(i.High, high)
		c.X, c.Y = i.X, append(c.Y, contactsMean)
	})
	if b.Err != nil {
		return
	}
	b.Put(page.Block{Table: monthly, Title: b.Say("Risk index: the probability of at least one such contact, ± Monte Carlo error",
		"Índice de riesgo: probabilidad de al menos uno de esos contactos, ± error de Monte Carlo")})
	axis := b.Say("Month; 1 is %s", "Mes; el 1 es %s", monthly.Rows[0][0])
	b.Figures(
		page.Figure{Name: "index", Title: b.Say("Risk index", "Índice de riesgo"), Note: b.Say("Means, and the 5th to 95th percentiles.", "Medias y percentiles 5 a 95."),
			Chart: chart.Lines{XAxis: axis, YAxis: b.Say("Probability", "Probabilidad"), Series: indexes}},
		page.Figure{Name: "contacts", Title: b.Say("Risky contacts", "Contactos de riesgo"), Chart: chart.Lines{XAxis: axis, YAxis: b.Say("Mean number", "Número medio"), Series: contacts}})

	pairs := &page.Table{TextColumns: 2, Head: []string{b.Say("Calendar", "Calendario"), b.Say("Against", "Frente a"), b.Say("Months safer", "Meses más seguro"), b.Say("Months riskier", "Meses más riesgoso"), b.Say("No clear difference", "Sin diferencia clara")}}
	var row [5]string
	b.Each(`SELECT calendar, against, count(*) FILTER (safer = calendar), count(*) FILTER (safer = against), count(*) FILTER (safer IS NULL)
		FROM vaccination_comparison GROUP BY ALL ORDER BY ALL`, nil, []any{&row[0], &row[1], &row[2], &row[3], &row[4]},
		func() { pairs.Rows = append(pairs.Rows, slices.Clone(row[:])) })
	if len(pairs.Rows) > 0 {
		b.Put(page.Block{Table: pairs, Title: b.Say("Paired comparison, with Bonferroni's correction", "Comparación apareada, con la corrección de Bonferroni")})
	}
	if b.Project.Risk.Vaccination.Search != nil {
		b.Paragraph("“best” has the least risk within the capacity and booster of the search. A calendar with less goes beyond them.",
			"«best» tiene el menor riesgo dentro de la capacidad y el refuerzo de la búsqueda. Un calendario con menos riesgo los supera.")
		b.Caution("The model counts only calves born after their herd's turn, so the best calendar is always the latest. It leaves out the risk to animals that wait for their vaccine.",
			"El modelo solo cuenta los terneros nacidos después del turno de su rodeo, por lo que el mejor calendario es siempre el más tardío. No incluye el riesgo de los animales que esperan su vacuna.")
	}
}
