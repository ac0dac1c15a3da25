package pipeline

import (
	"context"
	"slices"
	"strings"

	"github.com/hato-epi/hato/export/maps"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/words"
)

func init() {
	register(&Stage{
		Name:    "map",
		Purpose: "Draw maps of farms and of each scenario's risk",
		needs:   "farms with places: a [register], or a [[census]] with [boundaries]",
		after:   []string{"ingest", "population", "network", "simulate", reproductionStage},
		tasks:   mapTasks,
		trial:   func(ctx context.Context, j *job) error { return j.run(ctx, j) }, // which then draws nothing
	})
}

const (
	infectionsLayer   = "infections"
	onwardLayer       = "onward"
	relativeLayer     = "relative"
	areasLayer        = "areas"
	perFarmLayer      = "per_farm"
	originLayer       = "origin"
	reproductionLayer = "reproduction"
	alertLayer        = "reproduction_alert"
	distanceLayer     = "reproduction_distance"
	tradeLayer        = "reproduction_trade"
	hotSpotsLayer     = "hot_spots"
	farmsLayer        = "farms"
	centralityLayer   = "centrality"
	speciesPrefix     = "farms_"
)

var (
	simulatedLayers = []string{infectionsLayer, onwardLayer, relativeLayer, areasLayer, perFarmLayer, originLayer}
	computedLayers  = []string{reproductionLayer, alertLayer, distanceLayer, tradeLayer}
	scenarioLayers  = slices.Concat(simulatedLayers, computedLayers)
	// placeLayers have no grid.
	placeLayers   = []string{areasLayer, perFarmLayer, originLayer, hotSpotsLayer}
	defaultLayers = slices.Concat(placeLayers, []string{infectionsLayer, reproductionLayer, alertLayer})
)

func mapTasks(project *ingest.Project) []task {
	if project.Register == nil && (project.Boundaries == nil || len(registry["population"].tasks(project)) == 0) {
		return nil
	}
	settings := struct {
		Title string         `json:"title,omitempty"`
		Map   ingest.MapSpec `json:"map"`
	}{project.Title, project.Map}
	tasks := []task{{settings: settings, run: runProjectMaps}}
	for i := range project.Scenarios {
		tasks = append(tasks, task{scenario: &project.Scenarios[i], settings: settings, run: runScenarioMaps})
	}
	return tasks
}

func runScenarioMaps(ctx context.Context, j *job) error {
	// A layer that is asked for by name and cannot be made is refused, not passed over.
	layers := slices.DeleteFunc(slices.Clone(scenarioLayers), func(layer string) bool {
		if slices.Contains(placeLayers, layer) {
			return j.project.Boundaries == nil && !slices.Contains(j.project.Map.Layers, layer)
		}
		return (layer == distanceLayer || layer == tradeLayer) && !isDrawn(j.project, layer)
	})
	results, err := j.takeResults(ctx, layers)
	if err != nil {
		return err
	}
	for _, earlier := range j.After {
		if earlier.Record.Stage != reproductionStage {
			results.simulatedLabels = words.AppendNew(results.simulatedLabels, earlier.Labels())
		}
		if earlier.Record.Stage != "simulate" {
			results.computedLabels = words.AppendNew(results.computedLabels, earlier.Labels())
		}
	}
	sheets, err := j.sheetsOf(layers, func(layer, by string) (sheet, error) { return j.soleSheet(layer, by, results) })
	if err != nil {
		return err
	}
	infected := 0
	for _, mean := range results.byFarm[infectionsLayer][allIterations] {
		if mean > 0 {
			infected++
		}
	}
	j.Record.Summary = words.Count(infected, "farm", "farms") + " infected at least once"
	return j.writeSheets(ctx, j.scenario.Name, sheets)
}

// isDrawn says whether a layer gets files of its own.
func isDrawn(project *ingest.Project, layer string) bool {
	asked := project.Map.Layers
	if len(asked) == 0 {
		return slices.Contains(defaultLayers, layer) || layer == farmsLayer && len(project.Scenarios) == 0
	}
	return slices.Contains(asked, layer) || slices.Contains(asked, "all") ||
		slices.Contains(asked, "species") && strings.HasPrefix(layer, speciesPrefix)
}

func formatsOf(spec ingest.MapSpec, layer string) []maps.Format {
	asked := spec.Formats
	if len(asked) == 0 {
		if asked = []string{"png"}; layer == infectionsLayer {
			asked = append(asked, "geotiff")
		}
	}
	return slices.DeleteFunc(maps.Formats(), func(format maps.Format) bool {
		return !slices.Contains(asked, format.Name) && !slices.Contains(asked, "all")
	})
}
