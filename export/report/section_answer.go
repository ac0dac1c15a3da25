package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest"
)

func writeAnswer(b *builder) {
	b.heading("The answer", "La respuesta")
	if b.Areas != nil {
		var name, area string
		var probability float64
		b.each(`SELECT scenario, area, probability FROM area_risk WHERE probability > 0`, nil, []any{&name, &area, &probability},
			func() { b.scenario(name).areaRisk[area] = probability })
	}
	b.forEachScenario(func(s *scenario) {
		tiles := []tile{
			b.tile(s, s.farms, s.stoppedFarms, b.say("How large", "Qué tamaño"), b.say("farms infected", "predios infectados")),
			b.tile(s, s.days, s.stoppedDays, b.say("How long", "Cuánto dura"), b.say("days", "días")),
		}
		if s.cost != nil {
			tiles = append(tiles, b.tile(s, s.cost, s.stoppedCost, b.say("How costly", "Cuánto cuesta"), s.currency))
		}
		if len(s.areaRisk) > 0 {
			tiles = append(tiles, b.whereTile(s))
		}
		b.put(block{Tiles: tiles})
		b.paragraph("The large figures are medians of %d simulated outbreaks of scenario “%s”: half were smaller, half larger.",
			"Las cifras grandes son medianas de %d brotes simulados del escenario «%s»: la mitad fue menor y la otra mitad, mayor.", len(s.farms), s.name)
		if s.cutShort > 0 {
			b.caution("%d of the %d outbreaks (%s) were still going when the simulation stopped them. Their true size, length and cost are greater than shown.",
				"%d de los %d brotes (%s) seguían activos cuando la simulación los detuvo. Su tamaño, duración y costo reales son mayores que los indicados.",
				s.cutShort, len(s.farms), b.percent(float64(s.cutShort)/float64(len(s.farms))))
		}
	})
	all := &table{TextColumns: 1, Head: []string{
		b.say("Scenario", "Escenario"), b.say("Farms infected", "Predios infectados"), b.say("Animals on them", "Animales en ellos"),
		b.say("Days", "Días"), b.say("Cost", "Costo"), b.say("Cut short", "Interrumpidos"),
	}}
	for _, s := range b.scenarios {
		cost := "–"
		if s.cost != nil {
			cost = b.meanWithError(s.cost) + " " + s.currency
		}
		all.Rows = append(all.Rows, []string{
			s.name, b.meanWithError(s.farms), b.meanWithError(s.animals), b.meanWithError(s.days), cost,
			b.say("%d of %d", "%d de %d", s.cutShort, len(s.farms)),
		})
	}
	b.put(block{Table: all, Title: b.say("Mean of each scenario, ± its Monte Carlo standard error", "Media de cada escenario, ± su error estándar de Monte Carlo")})
}

// tile marks with ≥ a percentile that the outbreaks cut short could have raised.
func (b *builder) tile(s *scenario, values sample, leastStopped float64, question, unit string) tile {
	at := func(p float64) string {
		text := b.number(values.at(p))
		if values.at(p) >= 10_000 {
			text = b.short(values.at(p))
		}
		if s.cutShort > 0 && values.at(p) >= leastStopped {
			return "≥\u00a0" + text
		}
		return text
	}
	return tile{question, at(0.5), b.say("%s; from %s to %s in 95%% of outbreaks.", "%s; de %s a %s en el 95\u00a0%% de los brotes.", unit, at(0.025), at(0.975))}
}

func (b *builder) whereTile(s *scenario) tile {
	areas := slices.Clone(b.Areas.List)
	slices.SortStableFunc(areas, func(x, y ingest.Area) int { return cmp.Compare(s.areaRisk[y.Code], s.areaRisk[x.Code]) })
	detail := b.say("is reached by %s of outbreaks.", "recibe el %s de los brotes.", b.percent(s.areaRisk[areas[0].Code]))
	var next []string
	for _, area := range areas[1:min(4, len(s.areaRisk))] {
		next = append(next, cmp.Or(area.Name, area.Code)+" ("+b.percent(s.areaRisk[area.Code])+")")
	}
	if len(next) > 0 {
		detail += b.say(" Next: %s.", " Siguen: %s.", strings.Join(next, ", "))
	}
	return tile{b.say("Where", "Dónde"), cmp.Or(areas[0].Name, areas[0].Code), detail}
}
