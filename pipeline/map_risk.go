package pipeline

import (
	"cmp"
	"slices"

	"github.com/hato-epi/hato/export/maps"
)

const (
	infectedByEach = "Farms infected by each farm"
	computedNote   = "Computed from the model, not simulated, so free of chance. Each value is a mean over farms."
	firstNote      = " Above 1, an outbreak tends to grow until it is found."
	alertNote      = " Above 1, an outbreak can go on growing after it is found."
	routeNote      = " Above 1, this route alone can make an outbreak grow; the other routes add to it."
)

// farmLayers are the words of a scenario's layers that are made from a figure for each farm.
var farmLayers = map[string]struct{ subtitle, units, note string }{
	infectionsLayer: {"Simulated farm infections, index cases included", "Infections per km² per iteration", ""},
	onwardLayer: {
		"Simulated infections of other farms, placed at their source", "Infections caused per km² per iteration", ""},
	relativeLayer: {"Simulated infections relative to the farms at risk", "Infections per farm per iteration", ""},
	reproductionLayer: {
		"How many farms the first infected farm would infect", infectedByEach, computedNote + firstNote},
	alertLayer: {
		"How many farms an infected farm would infect once control is in force", infectedByEach, computedNote + alertNote},
	distanceLayer: {
		"How many farms the first infected farm would infect by distance", infectedByEach, computedNote + routeNote},
	tradeLayer: {
		"How many farms the first infected farm would infect by trade", infectedByEach, computedNote + routeNote},
}

// scenarioSheet returns a layer of one scenario, on a frame that suits all that it is compared with.
// Its notes are the layer's own.
func (s *session) scenarioSheet(
	layer, by string, r *scenarioResults, framed ...*scenarioResults,
) (made sheet, err error) {
	words := farmLayers[layer]
	made = sheet{layer: layer, by: by, subtitle: words.subtitle, units: words.units}
	measure := farmMeasure{values: func(of sample) []float64 { return r.byFarm[layer][of] }, perFarm: true}
	switch {
	case slices.Contains(computedLayers, layer):
		made.style, made.notes = maps.Style{Threshold: 1}, []string{words.note}
		return s.farmSheet(made, measure)
	case slices.Contains(placeLayers, layer):
		made, err = s.placeSheet(layer, cmp.Or(by, byArea), r)
	default:
		measure.perFarm = layer == relativeLayer
		for _, each := range framed {
			measure.framedBy = append(measure.framedBy, each.byFarm[infectionsLayer][allIterations])
		}
		made, err = s.farmSheet(made, measure)
	}
	made.halvesOf = "this map"
	return made, err
}

// soleSheet returns a layer of one scenario with all its words.
func (s *session) soleSheet(layer, by string, r *scenarioResults) (sheet, error) {
	made, err := s.scenarioSheet(layer, by, r, r)
	made.subtitle += ". Scenario: " + r.name
	made.notes = slices.Concat(made.notes, r.endingsNote(layer, ""), r.labelsOf(layer))
	return made, err
}

// endingsNote is for the layers that a stop rule always lowers.
func (r *scenarioResults) endingsNote(layer, prefix string) []string {
	if layer == originLayer || slices.Contains(computedLayers, layer) {
		return nil
	}
	return []string{prefix + r.endings + "."}
}

func (r *scenarioResults) labelsOf(layer string) []string {
	if slices.Contains(computedLayers, layer) {
		return r.computedLabels
	}
	return r.simulatedLabels
}
