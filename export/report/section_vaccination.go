package report

import (
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/chart"
)

func init() { studies = append(studies, section{"vaccination", "vaccination_risk", writeVaccination}) }

func writeVaccination(b *builder) {
	b.heading("Risk after vaccination", "Riesgo tras la vacunación")
	var name string
	var mean, se float64
	totals := &table{TextColumns: 2, Head: []string{b.say("Calendar", "Calendario"), b.say("Share vaccinated each month", "Fracción vacunada cada mes"), b.say("Risky contacts in all", "Contactos de riesgo en total")}}
	var shares []any
	b.each(`SELECT calendar, contacts, se, list(share ORDER BY month) FROM vaccination_calendars
		JOIN (SELECT calendar, sum(risky_contacts ORDER BY month) AS contacts, sum(risky_contacts_se ORDER BY month) AS se FROM vaccination_risk GROUP BY 1) USING (calendar)
		GROUP BY ALL ORDER BY contacts, calendar`, nil, []any{&name, &mean, &se, &shares}, func() {
		if len(totals.Rows) == 0 {
			b.paragraph("On average, calendar “%s” leaves the least risk: about %s unvaccinated calves moved into contact with a carrier.",
				"En promedio, el calendario «%s» deja el menor riesgo: unos %s terneros sin vacunar trasladados en contacto con un portador.", name, b.number(mean))
		}
		var texts []string
		for _, share := range shares {
			value, _ := share.(float64)
			texts = append(texts, b.percent(value))
		}
		totals.Rows = append(totals.Rows, []string{name, strings.Join(texts, " · "), b.plusMinus(mean, se)})
	})
	b.put(block{Table: totals})
	if len(totals.Rows) > 1 {
		b.each(`SELECT $2 FROM vaccination_comparison WHERE [calendar, against] IN ([$1, $2], [$2, $1]) HAVING count(safer) = 0`,
			[]any{totals.Rows[0][0], totals.Rows[1][0]}, []any{&name}, func() {
				b.caution("The inputs are too uncertain to tell it from “%s” in any month.", "Los datos son demasiado inciertos para distinguirlo de «%s» en algún mes.", name)
			})
	}

	var indexes, contacts []chart.Series
	monthly := &table{TextColumns: 1, Head: []string{b.say("Month", "Mes")}}
	var month string
	var number int
	var low, high, contactsMean float64
	b.each(`SELECT calendar, strftime(month, '%Y-%m'), row_number() OVER (PARTITION BY calendar ORDER BY month), risk_index, risk_index_se, risk_index_p05, risk_index_p95, risky_contacts
		FROM vaccination_risk ORDER BY calendar, month`, nil, []any{&name, &month, &number, &mean, &se, &low, &high, &contactsMean}, func() {
		if number == 1 {
			indexes, contacts, monthly.Head = append(indexes, chart.Series{Name: name}), append(contacts, chart.Series{Name: name}), append(monthly.Head, name)
		}
		if len(indexes) == 1 {
			monthly.Rows = append(monthly.Rows, []string{month})
		}
		monthly.Rows[number-1] = append(monthly.Rows[number-1], b.plusMinus(mean, se))
		i, c := &indexes[len(indexes)-1], &contacts[len(contacts)-1]
		i.X, i.Y, i.Low, i.High = append(i.X, float64(number)), append(i.Y, mean), append(i.Low, low), append(i.High, high)
		c.X, c.Y = i.X, append(c.Y, contactsMean)
	})
	if b.err != nil {
		return
	}
	b.put(block{Table: monthly, Title: b.say("Risk index: the probability of at least one such contact, ± Monte Carlo error",
		"Índice de riesgo: probabilidad de al menos uno de esos contactos, ± error de Monte Carlo")})
	axis := b.say("Month; 1 is %s", "Mes; el 1 es %s", monthly.Rows[0][0])
	b.figures(
		figure{name: "index", Title: b.say("Risk index", "Índice de riesgo"), Note: b.say("Means, and the 5th to 95th percentiles.", "Medias y percentiles 5 a 95."),
			chart: chart.Lines{XAxis: axis, YAxis: b.say("Probability", "Probabilidad"), Series: indexes}},
		figure{name: "contacts", Title: b.say("Risky contacts", "Contactos de riesgo"), chart: chart.Lines{XAxis: axis, YAxis: b.say("Mean number", "Número medio"), Series: contacts}})

	pairs := &table{TextColumns: 2, Head: []string{b.say("Calendar", "Calendario"), b.say("Against", "Frente a"), b.say("Months safer", "Meses más seguro"), b.say("Months riskier", "Meses más riesgoso"), b.say("No clear difference", "Sin diferencia clara")}}
	var row [5]string
	b.each(`SELECT calendar, against, count(*) FILTER (safer = calendar), count(*) FILTER (safer = against), count(*) FILTER (safer IS NULL)
		FROM vaccination_comparison GROUP BY ALL ORDER BY ALL`, nil, []any{&row[0], &row[1], &row[2], &row[3], &row[4]},
		func() { pairs.Rows = append(pairs.Rows, slices.Clone(row[:])) })
	if len(pairs.Rows) > 0 {
		b.put(block{Table: pairs, Title: b.say("Paired comparison, with Bonferroni's correction", "Comparación apareada, con la corrección de Bonferroni")})
	}
	if b.Project.Risk.Vaccination.Search != nil {
		b.paragraph("“best” has the least risk within the capacity and booster of the search. A calendar with less goes beyond them.",
			"«best» tiene el menor riesgo dentro de la capacidad y el refuerzo de la búsqueda. Un calendario con menos riesgo los supera.")
		b.caution("The model counts only calves born after their herd's turn, so the best calendar is always the latest. It leaves out the risk to animals that wait for their vaccine.",
			"El modelo solo cuenta los terneros nacidos después del turno de su rodeo, por lo que el mejor calendario es siempre el más tardío. No incluye el riesgo de los animales que esperan su vacuna.")
	}
}
