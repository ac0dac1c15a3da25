package report

import (
	"math"
	"slices"
)

func writeAnswer(b *builder) {
	b.heading("The answer", "La respuesta")
	b.forEachScenario(func(s *scenario) {
		b.paragraph("If the disease gets in, what follows? Scenario “%s”; introductions simulated: %d.",
			"Si la enfermedad entra, ¿qué ocurre? Escenario «%s»; introducciones simuladas: %d.",
			s.Name, len(s.outbreaks))
		var tiles []tile
		for _, k := range s.kinds() {
			tiles = append(tiles, tile{
				b.kindName(k), b.percent(s.chances[k].probability), b.chanceError(s, k) + b.kindMeaning(s, k),
			})
		}
		b.put(block{Tiles: tiles})
		b.writeKinds(s)
		if s.cutShort > 0 {
			b.put(block{Caution: b.cutShortWarning(s)})
			b.put(block{Items: b.advice(s)})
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
		diedOut: b.say("Dies out", "Se extingue"), small: b.say("Stays small", "Brote pequeño"),
		major: b.say("Major epidemic", "Epidemia grande"), undecided: b.say("Undecided", "Sin definir"),
	}[k]
}

func (b *builder) kindMeaning(s *scenario, k kind) string {
	switch k {
	case diedOut:
		if slices.ContainsFunc(s.outbreaks, func(o outbreak) bool { return o.indexFarms > 1 }) {
			return b.say("It infects no farm but those that start infected.",
				"No infecta más predios que los que empiezan infectados.")
		}
		return b.say("It never leaves its first farm.", "No sale del primer predio.")
	case small:
		return b.say("It spreads, but ends below %d farms.", "Se propaga, pero termina con menos de %d predios.",
			s.majorFarms)
	case major:
		return b.say("It infects %d farms or more (the key major_farms).",
			"Infecta %d predios o más (la clave major_farms).", s.majorFarms)
	}
	return b.say("A stop rule ended it below %d farms: it might have become major.",
		"Una regla de parada lo detuvo con menos de %d predios: pudo llegar a ser grande.", s.majorFarms)
}

// chanceError avoids "± 0" for what never or always happened, which would claim certainty.
func (b *builder) chanceError(s *scenario, k kind) string {
	switch seen, all := len(s.outbreaks.ofKind(k)), len(s.outbreaks); seen {
	case 0:
		return b.say("None of %d simulated. ", "Ninguna de %d simuladas. ", all)
	case all:
		return b.say("All of %d simulated. ", "Todas las %d simuladas. ", all)
	}
	return b.say("± %s points. ", "± %s puntos. ", b.points(s.chances[k].standardError))
}

func (b *builder) points(share float64) string { return b.number(significant(100*share, 2)) }

// chance writes a probability with its error, in the same unit.
func (b *builder) chance(c chance) string {
	if c.standardError == 0 || math.IsNaN(c.standardError) {
		return b.percent(c.probability)
	}
	return b.percent(c.probability) + " ± " + b.points(c.standardError)
}

func (b *builder) writeKinds(s *scenario) {
	t := &table{TextColumns: 1, Head: []string{
		b.say("Outcome", "Resultado"), b.say("Simulated", "Simulados"), b.say("Farms infected", "Predios infectados"),
		b.say("Animals on them", "Animales en ellos"), b.say("Days", "Días"),
	}}
	if s.currency != "" {
		t.Head = append(t.Head, b.say("Cost, %s", "Costo, %s", s.currency))
	}
	for _, k := range s.kinds() {
		own := s.outbreaks.ofKind(k)
		if len(own) == 0 {
			continue
		}
		row := []string{
			b.kindName(k), b.number(float64(len(own))), b.cell(own.farms(), b.whole),
			b.cell(own.animals(), b.whole), b.cell(own.days(), b.whole),
		}
		if s.currency != "" {
			row = append(row, b.cell(own.costs(), b.short))
		}
		t.Rows = append(t.Rows, row)
	}
	b.put(block{Table: t, Title: b.say("How large, how long and how costly", "Qué tamaño, cuánto dura y cuánto cuesta")})
	b.note("Medians, and in brackets the range of 95% of the outbreaks of that kind, where it is known. ≥ means “at least”. "+
		"± is the Monte Carlo standard error, which shrinks with more iterations. M is a million.",
		"Medianas y, entre paréntesis, el rango del 95\u00a0% de los brotes de esa clase, si se conoce. ≥ significa «al menos». "+
			"± es el error estándar de Monte Carlo, que baja con más iteraciones. M es un millón.")
	if slices.ContainsFunc(s.outbreaks, func(o outbreak) bool { return o.indexFarms >= s.majorFarms }) {
		b.caution("Outbreaks start with %d infected farms or more, which is already the size of a major epidemic. "+
			"Raise major_farms.",
			"Los brotes empiezan con %d predios infectados o más, que ya es el tamaño de una epidemia grande. "+
				"Aumente major_farms.", s.majorFarms)
	}
	if slices.ContainsFunc(s.outbreaks, func(o outbreak) bool { return o.weight != 1 }) {
		b.note("Introductions were spread evenly over the areas. Every figure weights them back to where they are likely.",
			"Las introducciones se repartieron por igual entre las áreas. Cada cifra las pondera según dónde son probables.")
	}
}

func (b *builder) writeAllScenarios() {
	kinds := []kind{diedOut, small, major}
	if slices.ContainsFunc(b.scenarios, func(s *scenario) bool { return len(s.kinds()) > len(kinds) }) {
		kinds = append(kinds, undecided)
	}
	chances := &table{TextColumns: 1, Head: []string{b.say("Scenario", "Escenario")}}
	for _, k := range kinds {
		chances.Head = append(chances.Head, b.kindName(k))
	}
	chances.Head = append(chances.Head, b.say("Median farms, if major", "Mediana de predios, si es grande"),
		b.say("Median cost, if major", "Mediana del costo, si es grande"), b.say("Cut short", "Interrumpidos"))
	means := &table{TextColumns: 1, Folded: true, Head: []string{
		b.say("Scenario", "Escenario"), b.say("Farms infected", "Predios infectados"),
		b.say("Animals on them", "Animales en ellos"), b.say("Days", "Días"), b.say("Cost", "Costo"),
	}}
	for _, s := range b.scenarios {
		row := []string{s.Name}
		for _, k := range kinds {
			row = append(row, b.chance(s.chances[k]))
		}
		size, cost, meanCost := "–", "–", "–"
		if large := s.outbreaks.ofKind(major); len(large) > 0 {
			if size = format(b.whole).percentile(large.farms(), 0.5); s.currency != "" {
				cost = format(b.short).percentile(large.costs(), 0.5) + " " + s.currency
			}
		}
		if s.currency != "" {
			meanCost = b.boundedMean(s.outbreaks.costs()) + " " + s.currency
		}
		chances.Rows = append(chances.Rows,
			append(row, size, cost, b.say("%d of %d", "%d de %d", s.cutShort, len(s.outbreaks))))
		means.Rows = append(means.Rows, []string{
			s.Name, b.boundedMean(s.outbreaks.farms()), b.boundedMean(s.outbreaks.animals()),
			b.boundedMean(s.outbreaks.days()), meanCost,
		})
	}
	b.put(block{Table: chances, Title: b.say("All scenarios", "Todos los escenarios")})
	b.put(block{Table: means, Title: b.say("Means over all introductions", "Medias de todas las introducciones")})
}
