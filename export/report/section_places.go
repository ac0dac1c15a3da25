package report

import (
	"slices"

	"github.com/hato-epi/hato/internal/page"
)

const shownPlaces = 10

// writeLeadingPlaces is the answer's word on where.
func (b *builder) writeLeadingPlaces(s *scenario) {
	var items []string
	add := func(key mapKey, english, spanish string) {
		if r := s.rankings[key]; r.anyAboveZero() {
			items = append(items, b.Say(english, spanish, b.leaders(r, key.level))+" "+b.halves(s, key))
		}
	}
	for _, level := range b.levels() {
		add(mapKey{level, perFarm}, "A farm's risk is highest in %s", "El riesgo por predio es mayor en %s")
	}
	if levels := b.levels(); len(levels) > 0 {
		add(mapKey{levels[0], origin}, "A start is most dangerous in %s", "Un inicio es más peligroso en %s")
	}
	if len(items) > 0 {
		b.Put(page.Block{Title: b.Say("Where", "Dónde"), Items: items})
	}
}

func writeRisks(b *builder) {
	b.Heading("Where it goes", "Adónde llega")
	b.Paragraph("Places are ranked by the risk for each of their farms, so that none leads only because it is large. "+
		"The risk is how many of 1,000 farms there are infected, on average over all introductions.",
		"Los lugares se ordenan por el riesgo de cada uno de sus predios, para que ninguno encabece solo por ser grande. "+
			"El riesgo es cuántos de cada 1000 predios del lugar se infectan, en el promedio de todas las introducciones.")
	b.forEachScenario(func(s *scenario) {
		head := []string{
			b.Say("Farms", "Predios"), b.Say("Risk per 1,000 farms", "Riesgo por 1000 predios"),
			b.Say("95% interval", "Intervalo del 95\u00a0%"), b.Say("Introductions that reach it", "Introducciones que llegan"),
		}
		for _, level := range b.levels() {
			b.writeRanking(s, mapKey{level, perFarm}, head, func(p place) []string {
				return []string{b.Number(p.farms), b.perThousand(p.value),
					b.Interval(b.perThousand(p.low), b.perThousand(p.high)), b.Percent(p.reached)}
			})
		}
		if s.outbreaks.farms().anyCut() {
			b.Caution("Outbreaks cut short would have gone further, so these risks are lower bounds.",
				"Los brotes interrumpidos habrían llegado más lejos: estos riesgos son cotas inferiores.")
		}
	})
}

func (b *builder) perThousand(share float64) string { return b.Number(page.Significant(1000*share, 2)) }

func writeOrigins(b *builder) {
	b.Heading("Where a start is most dangerous", "Dónde es más peligroso que empiece")
	b.forEachScenario(func(s *scenario) {
		if stopped := len(s.outbreaks.ofKind(undecided)); stopped > 0 {
			b.Caution("%d outbreaks were stopped before they could become major, so these chances are lower bounds.",
				"%d brotes se detuvieron antes de poder ser grandes: estas probabilidades son cotas inferiores.", stopped)
		}
		if !s.rankings[mapKey{byArea, origin}].anyAboveZero() {
			b.Paragraph("No introduction in any area became a major epidemic.",
				"Ninguna introducción, en ningún área, llegó a ser una epidemia grande.")
			return
		}
		b.Paragraph("The chance of a major epidemic, of %d farms or more, if the disease starts in each place.",
			"La probabilidad de una epidemia grande, de %d predios o más, si la enfermedad empieza en cada lugar.", s.majorFarms)
		if slices.ContainsFunc(s.outbreaks, func(o outbreak) bool { return o.indexFarms > 1 }) {
			b.Caution("Each outbreak starts on several farms and counts for all their places, which blurs the differences.",
				"Cada brote empieza en varios predios y cuenta para todos sus lugares, lo que atenúa las diferencias.")
		}
		head := []string{
			b.Say("Starts simulated", "Inicios simulados"), b.Say("Became major", "Llegaron a ser grandes"),
			b.Say("95% interval", "Intervalo del 95\u00a0%"),
		}
		for _, level := range b.levels() {
			b.writeRanking(s, mapKey{level, origin}, head, func(p place) []string {
				return []string{b.Number(float64(p.outbreaks)), b.majorShare(p), b.Interval(b.Percent(p.low), b.Percent(p.high))}
			})
		}
		started, all := len(s.rankings[mapKey{byArea, origin}]), len(s.rankings[mapKey{byArea, perFarm}])
		if started < all {
			b.Note(`Outbreaks started in %d of the %d areas with farms. index.spread = "areas" spreads them evenly.`,
				`Los brotes empezaron en %d de las %d áreas con predios. index.spread = "areas" los reparte por igual.`, started, all)
		}
	})
}

func (b *builder) majorShare(p place) string {
	if p.undecided {
		return atLeast + b.Percent(p.value)
	}
	return b.Percent(p.value)
}

func (b *builder) writeRanking(s *scenario, key mapKey, head []string, cells func(place) []string) {
	all := s.rankings[key]
	if !all.anyAboveZero() {
		return
	}
	t := &page.Table{TextColumns: 2, Head: append([]string{b.Say("Rank", "Puesto"), b.levelName(key.level)}, head...)}
	shown := all.first(shownPlaces)
	for _, p := range shown {
		rank, sharing := b.Number(float64(p.rank)), len(all.sharing(p.rank))
		if sharing > 1 {
			rank += "–" + b.Number(float64(p.rank+sharing-1))
		}
		t.Rows = append(t.Rows, append([]string{rank, p.label}, cells(p)...))
	}
	b.Put(page.Block{Table: t, Title: b.Say("By %s", "Por %s", b.levelInSentence(key.level))})
	b.Put(page.Block{Note: b.ties(all, shown, key.level) + b.halves(s, key)})
}

// ties explains the shared ranks of a table.
func (b *builder) ties(all, shown ranking, level string) (text string) {
	tied := slices.DeleteFunc(slices.Clone(shown), func(p place) bool { return len(all.sharing(p.rank)) == 1 })
	if len(tied) == 0 {
		return ""
	}
	first, last := tied[0].rank, tied[len(tied)-1].rank
	text = b.Say("These %d %s at rank %d cannot be told apart", "Estas %d %s del puesto %d no se distinguen entre sí",
		len(all.sharing(first)), b.levelPlural(level), first)
	if last != first {
		text += b.Say(", nor can others that share a rank", ", ni tampoco otras que comparten puesto")
	}
	if listed, sharing := len(shown.sharing(last)), len(all.sharing(last)); listed < sharing {
		text += b.Say(". The table has %d of the %d at rank %d", ". La tabla muestra %d de las %d del puesto %d",
			listed, sharing, last)
	}
	return text + ". "
}
