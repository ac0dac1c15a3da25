package report

import (
	"slices"
	"sort"

	"github.com/hato-epi/hato/internal/density"
)

// areaColours darken steadily, so that their order survives colour blindness and grey print.
var areaColours = []string{"#fdeebe", "#f9c267", "#ee8438", "#c0352b", "#650b2d"}

// noneColour tells a place where starts came to nothing from the grey of one where none was simulated.
const noneColour = "#bcd7e8"

// A shading says how to draw one figure of a ranking.
type shading struct {
	name, ranking, title, unit string
	value                      func(place) float64
	format                     format
	describe                   func(place) string
}

func (b *builder) shadings() []shading {
	return []shading{{
		perFarm, perFarm, b.Say("Risk for each farm", "Riesgo por predio"),
		b.Say("Of 1,000 farms, infected in the mean outbreak", "De 1000 predios, infectados en el brote medio"),
		func(p place) float64 { return p.value }, b.perThousand, func(p place) string { return b.perThousand(p.value) },
	}, {
		"areas", perFarm, b.Say("Chance of being reached", "Probabilidad de que llegue"),
		b.Say("Introductions that reach it", "Introducciones que llegan"),
		func(p place) float64 { return p.reached }, b.Percent, func(p place) string { return b.Percent(p.reached) },
	}, {
		origin, origin, b.Say("If it starts here", "Si empieza aquí"),
		b.Say("Starts that become a major epidemic", "Inicios que llegan a ser una epidemia grande"),
		func(p place) float64 { return p.value }, b.Percent,
		func(p place) string { return b.Say("%s of %d", "%s de %d", b.majorShare(p), p.outbreaks) },
	}}
}

func (b *builder) shadePlaces(s *scenario) (layers []layer) {
	for _, how := range b.shadings() {
		for _, level := range slices.Backward(b.levels()) {
			if places := s.rankings[mapKey{level, how.ranking}]; len(places) > 0 {
				shaded := b.shade(places, level, how)
				shaded.Note = b.halves(s, mapKey{level, how.name})
				if how.name == origin {
					shaded.Note += b.Say(" No outbreak started on grey land.", " En gris, no empezó ningún brote.")
				}
				layers = append(layers, shaded)
			}
		}
	}
	return layers
}

func (b *builder) shade(places ranking, level string, how shading) layer {
	shaded := layer{
		Name: how.name + " by " + level, Unit: how.unit, Legend: []swatch{},
		Title: b.Say("%s, by %s", "%s, por %s", how.title, b.levelInSentence(level)),
	}
	byCode := map[string]place{}
	var values []float64
	for _, p := range places {
		if byCode[p.code] = p; how.value(p) > 0 {
			values = append(values, how.value(p))
		}
	}
	slices.Sort(values)
	if how.name == origin {
		shaded.Legend = append(shaded.Legend, swatch{noneColour, how.format(0)})
	}
	zeroClass, limits, low := len(shaded.Legend), density.FisherJenks(values, len(areaColours)), "> 0"
	for i, limit := range limits {
		shaded.Legend, low = append(shaded.Legend, swatch{areaColours[i], low + " – " + how.format(limit)}), how.format(limit)
	}
	for _, area := range b.atlas.Areas {
		code := area.code
		if level == byProvince {
			code = area.province
		}
		class, text := 0, ""
		if p, known := byCode[code]; known {
			if class, text = zeroClass, how.describe(p); how.value(p) > 0 {
				class += 1 + min(sort.SearchFloat64s(limits, how.value(p)), len(limits)-1)
			}
		}
		shaded.Fills, shaded.Values = append(shaded.Fills, class), append(shaded.Values, text)
	}
	if level == byProvince {
		shaded.Unit += b.Say(", in the whole province", ", en toda la provincia")
	}
	return shaded
}
