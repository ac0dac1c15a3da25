package report

import (
	"math"
	"slices"

	"github.com/hato-epi/hato/engine/costs"
	"github.com/hato-epi/hato/internal/page"
)

func writeAnswer(b *builder) {
	b.Heading("The answer", "La respuesta")
	b.forEachScenario(func(s *scenario) {
		b.Paragraph("If the disease gets in, what follows? Scenario “%s”; introductions simulated: %d.",
			"Si la enfermedad entra, ¿qué ocurre? Escenario «%s»; introducciones simuladas: %d.",
			s.Name, len(s.outbreaks))
		var tiles []page.Tile
		for _, k := range s.kinds() {
			tiles = append(tiles, page.Tile{
				Question: b.kindName(k), Answer: b.Percent(s.chances[k].probability),
				Detail: b.chanceError(s, k) + b.kindMeaning(s, k),
			})
		}
		b.Put(page.Block{Tiles: tiles})
		b.writeKinds(s)
		CautionUnpriced(b.Builder, s.Name, s.unpriced)
		if s.cutShort > 0 {
			b.Put(page.Block{Caution: b.cutShortWarning(s)})
			b.Put(page.Block{Items: b.advice(s)})
		}
		b.writeHistory(s)
		b.writeLeadingPlaces(s)
	})
	if len(b.scenarios) > 1 {
		b.writeAllScenarios()
	}
}

// kinds leaves out the undecided where there are none.
func (s *scenario) kinds() []kind {
	if len(s.outbreaks.ofKind(undecided)) > 0 {
		return []kind{diedOut, small, major, undecided}
	}
	return []kind{diedOut, small, major}
}

func (b *builder) kindName(k kind) string {
	return map[kind]string{
		diedOut: b.Say("Dies out", "Se extingue"), small: b.Say("Stays small", "Brote pequeño"),
		major: b.Say("Major epidemic", "Epidemia grande"), undecided: b.Say("Undecided", "Sin definir"),
	}[k]
}

func (b *builder) kindMeaning(s *scenario, k kind) string {
	switch k {
	case diedOut:
		if slices.ContainsFunc(s.outbreaks, func(o outbreak) bool { return o.indexFarms > 1 }) {
			return b.Say("It infects no farm but those that start infected.",
				"No infecta más predios que los que empiezan infectados.")
		}
		return b.Say("It never leaves its first farm.", "No sale del primer predio.")
	case small:
		return b.Say("It spreads, but ends below %d farms.", "Se propaga, pero termina con menos de %d predios.",
			s.majorFarms)
	case major:
		return b.Say("It infects %d farms or more (the key major_farms).",
			"Infecta %d predios o más (la clave major_farms).", s.majorFarms)
	}
	return b.Say("A stop rule ended it below %d farms: it might have become major.",
		"Una regla de parada lo detuvo con menos de %d predios: pudo llegar a ser grande.", s.majorFarms)
}

// chanceError avoids "± 0" for what never or always happened, which would claim certainty.
func (b *builder) chanceError(s *scenario, k kind) string {
	switch seen, all := len(s.outbreaks.ofKind(k)), len(s.outbreaks); seen {
	case 0:
		return b.Say("None of %d simulated. ", "Ninguna de %d simuladas. ", all)
	case all:
		return b.Say("All of %d simulated. ", "Todas las %d simuladas. ", all)
	}
	return b.Say("± %s points. ", "± %s puntos. ", b.points(s.chances[k].standardError))
}

func (b *builder) points(share float64) string { return b.Number(page.Significant(100*share, 2)) }

// chance writes a probability with its error, in the same unit.
func (b *builder) chance(c chance) string {
	if c.standardError == 0 || math.IsNaN(c.standardError) {
		return b.Percent(c.probability)
	}
	return b.Percent(c.probability) + " ± " + b.points(c.standardError)
}

func (b *builder) writeKinds(s *scenario) {
	t := &page.Table{TextColumns: 1, Head: []string{
		b.Say("Outcome", "Resultado"), b.Say("Simulated", "Simulados"), b.Say("Farms infected", "Predios infectados"),
		b.Say("Animals on them", "Animales en ellos"), b.Say("Days", "Días"),
	}}
	if s.currency != "" {
		t.Head = append(t.Head, b.Say("Cost, %s", "Costo, %s", s.currency))
	}
	for _, k := range s.kinds() {
		own := s.outbreaks.ofKind(k)
		if len(own) == 0 {
			continue
		}
		row := []string{
			b.kindName(k), b.Number(float64(len(own))), b.cell(own.farms(), b.whole),
			b.cell(own.animals(), b.whole), b.cell(own.days(), b.whole),
		}
		if s.currency != "" {
			row = append(row, b.cell(own.costs(), b.Short))
		}
		t.Rows = append(t.Rows, row)
	}
	b.Put(page.Block{Table: t, Title: b.Say("How large, how long and how costly", "Qué tamaño, cuánto dura y cuánto cuesta")})
	b.Note("Medians, and in brackets the range of 95% of the outbreaks of that kind, where it is known. ≥ means “at least”. "+
		"± is the Monte Carlo standard error, which shrinks with more iterations. M is a million.",
		"Medianas y, entre paréntesis, el rango del 95\u00a0% de los brotes de esa clase, si se conoce. ≥ significa «al menos». "+
			"± es el error estándar de Monte Carlo, que baja con más iteraciones. M es un millón.")
	if slices.ContainsFunc(s.outbreaks, func(o outbreak) bool { return o.indexFarms >= s.majorFarms }) {
		b.Caution("Outbreaks start with %d infected farms or more, which is already the size of a major epidemic. "+
			"Raise major_farms.",
			"Los brotes empiezan con %d predios infectados o más, que ya es el tamaño de una epidemia grande. "+
				"Aumente major_farms.", s.majorFarms)
	}
	if slices.ContainsFunc(s.outbreaks, func(o outbreak) bool { return o.weight != 1 }) {
		b.Note("Introductions were spread evenly over the areas. Every figure weights them back to where they are likely.",
			"Las introducciones se repartieron por igual entre las áreas. Cada cifra las pondera según dónde son probables.")
	}
}

func (b *builder) writeAllScenarios() {
	kinds := []kind{diedOut, small, major}
	if slices.ContainsFunc(b.scenarios, func(s *scenario) bool { return len(s.kinds()) > len(kinds) }) {
		kinds = append(kinds, undecided)
	}
	chances := &page.Table{TextColumns: 1, Head: []string{b.Say("Scenario", "Escenario")}}
	for _, k := range kinds {
		chances.Head = append(chances.Head, b.kindName(k))
	}
	chances.Head = append(chances.Head, b.Say("Median farms, if major", "Mediana de predios, si es grande"),
		b.Say("Median cost, if major", "Mediana del costo, si es grande"), b.Say("Cut short", "Interrumpidos"))
	means := &page.Table{TextColumns: 1, Folded: true, Head: []string{
		b.Say("Scenario", "Escenario"), b.Say("Farms infected", "Predios infectados"),
		b.Say("Animals on them", "Animales en ellos"), b.Say("Days", "Días"), b.Say("Cost", "Costo"),
	}}
	for _, s := range b.scenarios {
		row := []string{s.Name}
		for _, k := range kinds {
			row = append(row, b.chance(s.chances[k]))
		}
		size, cost, meanCost := "–", "–", "–"
		if large := s.outbreaks.ofKind(major); len(large) > 0 {
			if size = format(b.whole).percentile(large.farms(), 0.5); s.currency != "" {
				cost = format(b.Short).percentile(large.costs(), 0.5) + " " + s.currency
			}
		}
		if s.currency != "" {
			meanCost = b.boundedMean(s.outbreaks.costs()) + " " + s.currency
		}
		chances.Rows = append(chances.Rows,
			append(row, size, cost, b.Say("%d of %d", "%d de %d", s.cutShort, len(s.outbreaks))))
		means.Rows = append(means.Rows, []string{
			s.Name, b.boundedMean(s.outbreaks.farms()), b.boundedMean(s.outbreaks.animals()),
			b.boundedMean(s.outbreaks.days()), meanCost,
		})
	}
	b.Put(page.Block{Table: chances, Title: b.Say("All scenarios", "Todos los escenarios")})
	b.Put(page.Block{Table: means, Title: b.Say("Means over all introductions", "Medias de todas las introducciones")})
	for _, s := range b.scenarios {
		if len(s.unpriced) > 0 {
			b.Note("The costs of “%s” leave out %s.", "Los costos de «%s» no incluyen %s.",
				s.Name, costs.NameGaps(s.unpriced, b.Language == spanish))
		}
	}
}
