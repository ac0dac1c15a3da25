package report

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
)

type layerKey struct{ scenario, name string }

// A grid is a layer's cells, as they come from risk_grid.
type grid struct {
	layer
	cellKm  float64
	centres []orb.Point
	classes []uint8
}

func (b *builder) drawGrids() {
	grids := map[layerKey]*grid{}
	var order []layerKey
	var key layerKey
	var colour string
	var low, high, top float64
	b.Each(`SELECT coalesce(scenario, ''), layer, colour, low, high, max(high) OVER (PARTITION BY scenario, layer) FROM map_classes
		WHERE layer IN ('infections', 'relative', 'onward', 'reproduction', 'reproduction_alert') OR layer LIKE 'farms%'
		ORDER BY layer <> 'infections', layer = 'onward', layer, class`,
		nil, []any{&key.scenario, &key.name, &colour, &low, &high, &top}, func() {
			title, unit, scale := b.describeLayer(key.name, top)
			if grids[key] == nil {
				grids[key], order = &grid{layer: layer{Name: key.name, Title: title, Unit: unit}}, append(order, key)
			}
			label := b.Number(scale*low) + " – " + b.Number(scale*high)
			if isReproduction(key.name) && low >= 1 {
				label += " ▲"
			}
			grids[key].Legend = append(grids[key].Legend, swatch{colour, label})
		})
	for _, key := range order {
		g := grids[key]
		var centre orb.Point
		var class uint8
		b.Each(`SELECT lon, lat, class, cell_km FROM risk_grid WHERE coalesce(scenario, '') = $1 AND layer = $2 AND class > 0`,
			[]any{key.scenario, key.name}, []any{&centre[0], &centre[1], &class, &g.cellKm},
			func() { g.centres, g.classes = append(g.centres, centre), append(g.classes, class) })
		if b.Fail(b.atlas.plane.ToKm(g.centres)); b.Err != nil || len(g.centres) == 0 {
			continue
		}
		bound, err := g.paint()
		b.Fail(err)
		b.atlas.include(bound)
		if i := slices.IndexFunc(b.scenarios, func(s *scenario) bool { return s.Name == key.scenario }); i >= 0 {
			g.Note = b.gridNote(b.scenarios[i], key.name)
			b.atlas.Scenarios[i].Layers = append(b.atlas.Scenarios[i].Layers, g.layer)
		} else if key.scenario == "" {
			b.atlas.Layers = append(b.atlas.Layers, g.layer)
		}
		*g = grid{}
	}
}

func isReproduction(name string) bool { return name == "reproduction" || name == "reproduction_alert" }

func (b *builder) gridNote(s *scenario, name string) string {
	if isReproduction(name) {
		return b.Say("▲ Above 1: a farm here infects more than one, on average. Computed, not simulated: it has no noise.",
			"▲ Más de 1: un predio de aquí contagia en promedio a más de uno. Se calcula, no se simula: no tiene ruido.")
	}
	return b.halves(s, mapKey{name: name})
}

// describeLayer chooses a unit in which the legend's numbers are not tiny.
func (b *builder) describeLayer(name string, top float64) (title, unit string, scale float64) {
	scale, area := 1.0, "km²"
	if top < 1 {
		scale, area = 1000, b.Number(1000)+" km²"
	}
	switch name {
	case "infections":
		return b.Say("Risk of infection", "Riesgo de infección"), b.Say("Infections per %s in an outbreak", "Infecciones por %s en un brote", area), scale
	case "onward":
		return b.Say("Onward spread", "Propagación a otros"), b.Say("Infections caused per %s in an outbreak", "Infecciones causadas por %s en un brote", area), scale
	case "reproduction":
		return b.Say("Farms that the first farm infects", "Predios que contagia el primer predio"),
			b.Say("Farms infected by a farm here, if it is the first",
				"Predios contagiados por uno de aquí, si es el primero"), 1
	case "reproduction_alert":
		return b.Say("Farms that a farm infects with control", "Predios que contagia un predio con control"),
			b.Say("Farms infected by a farm here, once control is in force",
				"Predios contagiados por uno de aquí, con el control en marcha"), 1
	case "relative":
		return b.Say("Risk for each farm", "Riesgo por predio"), b.Say("Infections per 1,000 farms in an outbreak", "Infecciones por 1000 predios en un brote"), 1000
	}
	title = b.Say("Farms", "Predios")
	if species, named := strings.CutPrefix(name, "farms_"); named {
		title += ": " + species
	}
	return title, b.Say("Farms per %s", "Predios por %s", area), scale
}

// paint makes an image with a pixel for each cell, and returns its extent.
func (g *grid) paint() (orb.Bound, error) {
	bound := orb.MultiPoint(g.centres).Bound()
	palette := color.Palette{color.Transparent}
	for _, s := range g.Legend {
		c := color.NRGBA{A: 255}
		if _, err := fmt.Sscanf(s.Colour, "#%02x%02x%02x", &c.R, &c.G, &c.B); err != nil {
			return bound, fmt.Errorf("colour %q: %w", s.Colour, err)
		}
		palette = append(palette, c)
	}
	cells := func(km float64) int { return int(math.Round(km / g.cellKm)) }
	picture := image.NewPaletted(image.Rect(0, 0, cells(bound.Max[0]-bound.Min[0])+1, cells(bound.Max[1]-bound.Min[1])+1), palette)
	for i, centre := range g.centres {
		picture.SetColorIndex(cells(centre[0]-bound.Min[0]), cells(bound.Max[1]-centre[1]), g.classes[i])
	}
	var file bytes.Buffer
	err := png.Encode(&file, picture)
	bound = bound.Pad(g.cellKm / 2)
	g.Box, g.Image = boxOf(bound), "data:image/png;base64,"+base64.StdEncoding.EncodeToString(file.Bytes())
	return bound, err
}
