package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hato-epi/hato/ingest"
)

// A MapRequest is what `hato map` was asked for beyond the project's [map].
type MapRequest struct {
	Settings ingest.MapSpec // zero values change nothing
	Breaks   []float64      // for the layers of Settings, or else for infections or the query

	// Any of these asks for a single map of the results as they stand.
	Query    string
	Diff     []string // two scenarios: the first minus the second
	Scenario string
	File     string
}

// Single says whether the request is for one map, and leaves the stage's own results alone.
func (r MapRequest) Single() bool {
	return r.Query != "" || len(r.Diff) > 0 || r.Scenario != "" || r.File != ""
}

// Check refuses what no project could make sense of.
func (r MapRequest) Check() error {
	spec := r.over(ingest.MapSpec{})
	if spec.Method == "fixed" {
		spec.Method = "" // the project may have the breaks
	}
	switch layers := r.Settings.Layers; {
	case len(r.Diff) > 0 && (len(r.Diff) != 2 || r.Diff[0] == r.Diff[1]):
		return errors.New("--diff takes two different scenarios, as in --diff vaccination,baseline")
	case r.Query != "" && len(layers) > 0:
		return errors.New("--query makes its own layer: leave out --layers")
	case r.Single() && (len(layers) > 1 || slices.Contains(layers, "all") || slices.Contains(layers, "species")):
		return errors.New("--diff, --scenario and --file make one map: give --layers one layer")
	case r.File != "" && len(r.Settings.Formats) > 0:
		return errors.New("--file takes its format from its extension: leave out --formats")
	case len(r.Breaks) > 0 && cmp.Or(r.Settings.Method, "fixed") != "fixed":
		return errors.New("--breaks makes fixed classes: leave out --method")
	}
	return spec.Check()
}

// over lays the request over a project's settings.
func (r MapRequest) over(spec ingest.MapSpec) ingest.MapSpec {
	top := r.Settings
	if len(top.Layers) > 0 {
		spec.Layers = top.Layers
	}
	if len(top.Formats) > 0 {
		spec.Formats = top.Formats
	}
	if top.Classes > 0 || cmp.Or(top.Method, "fixed") != "fixed" {
		spec.Breaks, spec.Method = nil, cmp.Or(top.Method, spec.Method)
		if spec.Method == "fixed" {
			spec.Method = ""
		}
	}
	if len(r.Breaks) > 0 {
		spec.Breaks = ingest.MapBreaks{}
		for _, layer := range top.Layers {
			spec.Breaks[layer] = r.Breaks
		}
		if len(top.Layers) == 0 {
			spec.Breaks[infectionsLayer] = r.Breaks
		}
	}
	spec.BandwidthKm, spec.CellKm = cmp.Or(top.BandwidthKm, spec.BandwidthKm), cmp.Or(top.CellKm, spec.CellKm)
	spec.By = cmp.Or(top.By, spec.By)
	spec.Classes, spec.MinFarms = cmp.Or(top.Classes, spec.Classes), cmp.Or(top.MinFarms, spec.MinFarms)
	spec.Method, spec.Palette, spec.Title = cmp.Or(top.Method, spec.Method), cmp.Or(top.Palette, spec.Palette), cmp.Or(top.Title, spec.Title)
	return spec
}

// DrawMaps makes the single map that a request asks for, or else brings the map stage up to date with its settings.
func DrawMaps(ctx context.Context, options Options, request MapRequest) (err error) {
	s, err := newSession(nil, options)
	if err != nil {
		return err
	}
	stage := registry["map"]
	if len(s.plan.of(stage)) == 0 {
		return fmt.Errorf("%s has nothing for the map stage, which needs %s", options.Project, stage.needs)
	}
	s.project.Map = request.over(s.project.Map)
	if err := s.project.Map.Check(); err != nil {
		return err
	}
	if request.Single() {
		return s.drawSingleMap(ctx, s.folder(), request)
	}
	for _, layer := range request.Settings.Layers {
		if len(s.project.Scenarios) == 0 && slices.Contains(scenarioLayers, layer) {
			return fmt.Errorf("the layer %s needs a [[scenario]], and %s has none", layer, options.Project)
		}
	}
	if s.plan, err = newPlan(s.project); err != nil {
		return err
	}
	return s.bringUpToDate(ctx, stage)
}
