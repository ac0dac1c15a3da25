package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/page"
)

// The levels of places, as the views name them. Layers of cells have none.
const byArea, byProvince = "area", "province"

type mapKey struct{ level, name string }

// levels are those that the results have, the coarser first.
func (b *builder) levels() []string {
	switch {
	case b.Areas.HasProvinces():
		return []string{byProvince, byArea}
	case b.Areas != nil:
		return []string{byArea}
	}
	return nil
}

func (b *builder) levelName(level string) string {
	if level == byProvince {
		return b.Say("Province", "Provincia")
	}
	return b.Say("Area", "Área")
}

func (b *builder) levelInSentence(level string) string { return strings.ToLower(b.levelName(level)) }

func (b *builder) levelPlural(level string) string {
	if level == byProvince {
		return b.Say("provinces", "provincias")
	}
	return b.Say("areas", "áreas")
}

func (b *builder) readAgreement() {
	var name string
	var key mapKey
	var correlation float64
	read := func(query string) {
		b.Each(`FROM (`+query+`) WHERE isfinite(correlation)`, nil, []any{&name, &key.level, &key.name, &correlation},
			func() { b.scenario(name).agreement[key] = correlation })
	}
	if b.Areas != nil {
		read(`SELECT scenario, level, map, correlation FROM agreement`)
	}
	if b.has("map_agreement") {
		read(`SELECT scenario, '', layer, correlation FROM map_agreement`)
	}
}

// correlation rounds down, so that the figure never claims more than the words beside it.
func (b *builder) correlation(r float64) string {
	return b.Sprintf("%.2f", math.Floor(100*r+1e-9)/100)
}

// halves says how far a simulated map or ranking can be trusted.
func (b *builder) halves(s *scenario, key mapKey) string {
	r, known := s.agreement[key]
	if !known {
		return b.Say("There are too few outbreaks or places to tell whether this pattern is more than chance.",
			"Hay muy pocos brotes o lugares para saber si este patrón es algo más que azar.")
	}
	verdict := b.Say("poorly (%s, where 1 is perfect): much of this pattern is chance. Run more iterations.",
		"mal (%s; 1 es perfecto): buena parte de este patrón es azar. Haga más iteraciones.", b.correlation(r))
	switch {
	case r >= 0.95:
		verdict = b.Say("well (%s, where 1 is perfect): more iterations would hardly change the pattern.",
			"bien (%s; 1 es perfecto): más iteraciones apenas cambiarían el patrón.", b.correlation(r))
	case r >= 0.8:
		verdict = b.Say("fairly well (%s, where 1 is perfect): trust the broad pattern, not the details.",
			"bastante (%s; 1 es perfecto): confíe en el patrón general, no en los detalles.", b.correlation(r))
	}
	return b.Say("The two halves of the iterations agree ", "Las dos mitades de las iteraciones concuerdan ") + verdict
}

// shownPairs leaves the rest of a large sweep to the view.
const shownPairs = 15

func writeHotSpots(b *builder) {
	b.Heading("Hot spots in every scenario", "Puntos críticos en todos los escenarios")
	b.Paragraph("A hot spot is a place in a scenario's top tenth by risk for each farm. "+
		"One that holds in all %d scenarios does not depend on which of them is right.",
		"Un punto crítico es un lugar que está en la décima parte de mayor riesgo por predio de un escenario. "+
			"Si se mantiene en los %d escenarios, no depende de cuál sea el correcto.", len(b.scenarios))
	for _, level := range b.levels() {
		var held []string
		var anywhere int
		var code string
		var inAll bool
		b.Each(`SELECT place, scenarios_hot = scenarios FROM hot_spots WHERE level = $1`,
			[]any{level}, []any{&code, &inAll}, func() {
				if anywhere++; inAll {
					held = append(held, b.placeLabel(level, code))
				}
			})
		text := b.Say("Of the %s that are hot spots in some scenario, %d of %d hold in all",
			"De las %s que son puntos críticos en algún escenario, %d de %d se mantienen en todos",
			b.levelPlural(level), len(held), anywhere)
		if len(held) > 0 {
			text += ": " + b.someOf(held, 20)
		}
		b.Put(page.Block{Text: text + "."})
	}
	b.writeScenarioPairs()
}

func (b *builder) writeScenarioPairs() {
	t := &page.Table{TextColumns: 3, Head: []string{
		b.Say("Scenario", "Escenario"), b.Say("Beside", "Frente a"),
		b.Say("Their maps by area are", "Sus mapas por área son"),
		b.Say("Correlation", "Correlación"), b.Say("Hot spots shared", "Puntos críticos en común"),
	}}
	position := func(name string) int { return slices.Index(b.scenarios, b.scenario(name)) }
	var name, other string
	var r float64
	var hot, shared int
	b.Each(`SELECT scenario, other, coalesce(correlation, 'nan'), hot_spots, shared_hot_spots FROM scenario_agreement
		WHERE level = 'area'`, nil, []any{&name, &other, &r, &hot, &shared}, func() {
		if position(name) > position(other) {
			return
		}
		figure, verdict := b.correlation(r), b.Say("different", "distintos")
		switch {
		case math.IsNaN(r):
			figure, verdict = "–", "–"
		case r >= 0.8:
			verdict = b.Say("alike", "parecidos")
		case r >= 0.5:
			verdict = b.Say("partly alike", "en parte parecidos")
		}
		t.Rows = append(t.Rows, []string{name, other, verdict, figure, b.Say("%d of %d", "%d de %d", shared, hot)})
	})
	slices.SortFunc(t.Rows, func(x, y []string) int {
		return cmp.Or(position(x[0])-position(y[0]), position(x[1])-position(y[1]))
	})
	pairs := len(t.Rows)
	t.Rows = t.Rows[:min(pairs, shownPairs)]
	b.Put(page.Block{Table: t})
	b.Note("Chance lowers these figures too, where the halves of a scenario's own iterations agree poorly.",
		"El azar también baja estas cifras cuando las mitades de las iteraciones de un escenario concuerdan mal.")
	if pairs > shownPairs {
		b.Note("The view scenario_agreement has all %d pairs.", "La vista scenario_agreement tiene los %d pares.", pairs)
	}
}
