package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/export/maps"
	"github.com/hato-epi/hato/ingest"
)

func init() {
	register(&Stage{
		Name:    "map",
		Purpose: "Draw maps of farms and of each scenario's risk",
		needs:   "farms with places: a [register], or a [[census]] with [boundaries]",
		after:   []string{"ingest", "population", "network", "simulate"},
		tasks:   mapTasks,
	})
}

const (
	infectionsLayer = "infections"
	onwardLayer     = "onward"
	relativeLayer   = "relative"
	areasLayer      = "areas"
	farmsLayer      = "farms"
	centralityLayer = "centrality"
	speciesPrefix   = "farms_"
)

var scenarioLayers = []string{infectionsLayer, onwardLayer, relativeLayer, areasLayer}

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

// A sheet is a layer that is yet to be computed, and its words. Sheets can be computed side by side.
type sheet struct {
	name, subtitle, units string
	notes                 []string
	compute               func() (*maps.Layer, error)
}

func (s *session) drawSheet(sheet sheet, breaks []float64) (*maps.Map, error) {
	layer, err := sheet.compute()
	if err != nil {
		return nil, err
	}
	spec := s.project.Map
	labels := maps.Labels{Title: cmp.Or(spec.Title, s.project.Title), Subtitle: sheet.subtitle, Units: sheet.units, Notes: slices.Clone(sheet.notes)}
	if s.project.Boundaries == nil {
		labels.Notes = append(labels.Notes, "The project has no boundaries: the frame is drawn around its farms, with north up.")
	}
	return layer.Map(maps.Style{Classes: spec.Classes, Quantile: spec.Method == "quantile", Breaks: breaks, Palette: spec.Palette}, labels), nil
}

func runScenarioMaps(ctx context.Context, j *job) error {
	risk, err := j.takeRisk(ctx)
	if err != nil {
		return err
	}
	names := scenarioLayers
	if j.project.Boundaries == nil {
		if slices.Contains(j.project.Map.Layers, areasLayer) {
			return errNoAreas
		}
		names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == areasLayer })
	}
	sheets := make([]sheet, len(names))
	for i, name := range names {
		if sheets[i], err = j.riskSheet(name, risk, risk); err != nil {
			return fmt.Errorf("%s: %w", j.step, err)
		}
		sheets[i].subtitle += ". Scenario: " + j.scenario.Name
		sheets[i].notes = append([]string{risk.endings + "."}, j.labels()...)
	}
	j.record.Summary = count(risk.farms, "farm", "farms") + " infected at least once"
	return j.writeSheets(j.scenario.Name, sheets)
}

// writeSheets stores every sheet in the tables, and writes the files that the project asks for.
func (j *job) writeSheets(scenario string, sheets []sheet) error {
	tables, faults := make([]export.MapLayer, len(sheets)), make([]error, len(sheets))
	var group sync.WaitGroup
	turns := make(chan struct{}, j.options.Workers)
	for i, sheet := range sheets {
		group.Go(func() {
			turns <- struct{}{}
			tables[i], faults[i] = j.writeSheet(scenario, sheet)
			<-turns
		})
	}
	group.Wait()
	if err := cmp.Or(faults...); err != nil {
		return fmt.Errorf("%s: %w", j.step, err)
	}
	return j.out.WriteMapLayers(scenario, tables)
}

func (j *job) writeSheet(scenario string, sheet sheet) (export.MapLayer, error) {
	drawn, err := j.drawSheet(sheet, j.project.Map.Breaks.Of(sheet.name))
	if err != nil {
		return export.MapLayer{}, err
	}
	for _, format := range formatsOf(j.project.Map, sheet.name) {
		if isDrawn(j.project, sheet.name) && drawn.Fits(format) {
			err = errors.Join(err, j.out.WriteMap(scenario, sheet.name, format.Extensions[0], func(w io.Writer) error {
				return drawn.Write(w, format, sheet.name)
			}))
		}
	}
	if err != nil {
		return export.MapLayer{}, err
	}
	return drawn.Table(sheet.name)
}

// isDrawn says whether a layer gets files of its own.
func isDrawn(project *ingest.Project, layer string) bool {
	asked := project.Map.Layers
	if len(asked) == 0 {
		return layer == infectionsLayer || layer == areasLayer || layer == farmsLayer && len(project.Scenarios) == 0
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
