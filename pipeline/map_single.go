package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/export/maps"
	"github.com/hato-epi/hato/internal/atomicfile"
	"github.com/hato-epi/hato/internal/manifest"
	"github.com/hato-epi/hato/internal/runner"
	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/sql"
)

// drawSingleMap reads the results as they stand, as `hato sql` does, and changes none of them.
func (s *session) drawSingleMap(ctx context.Context, folder string, request MapRequest) error {
	formats, err := request.formats(s)
	if err != nil {
		return err
	}
	contents, err := manifest.Read(folder)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("there are no results in %s yet: run `hato run` first", folder)
	} else if err != nil {
		return err
	}
	s.in, s.store = export.Folder{Root: folder}, &runner.Store{Root: folder, Manifest: contents}
	if slices.ContainsFunc(contents.Steps, func(record manifest.Step) bool {
		return slices.Contains(registry["map"].after, record.Stage) && s.plan.Position(record) < 0
	}) {
		fmt.Fprintf(s.options.Log, "warning: the results in %s were made with other inputs, settings or version; the map shows them as they are\n", folder)
	}
	made, prefix, err := s.requestedSheet(ctx, request)
	if err != nil {
		return err
	}
	breaks := request.Breaks
	if len(breaks) == 0 && len(request.Diff) == 0 {
		breaks = s.project.Map.Breaks.Of(made.layer)
	}
	drawn, _, err := s.drawSheet(made, breaks)
	if err != nil {
		return err
	}
	for _, format := range formats {
		if !drawn.Fits(format) && len(formats) > 1 {
			continue
		}
		// The folder "single" keeps these files out of the way of the stage's own.
		usual := filepath.Join(folder, "maps", "single", filepath.Base(export.MapPath(prefix, made.name(), format.Extensions[0])))
		target := cmp.Or(request.File, usual)
		if s.isResult(target) {
			return fmt.Errorf("%s is one of the project's results: choose another --file", target)
		}
		if err := atomicfile.Write(target, func(w io.Writer) error { return drawn.Write(w, format, made.name()) }); err != nil {
			return err
		}
		fmt.Fprintln(s.options.Results, "map:", target)
	}
	return nil
}

func (s *session) isResult(path string) bool {
	target, _ := filepath.Abs(path)
	return slices.ContainsFunc(s.store.Manifest.Steps, func(record manifest.Step) bool {
		return slices.ContainsFunc(record.Paths(), func(name string) bool {
			result, _ := filepath.Abs(s.store.Locate(name))
			return result == target
		})
	})
}

func (r MapRequest) formats(s *session) ([]maps.Format, error) {
	if r.File == "" {
		return formatsOf(s.project.Map, ""), nil
	}
	for _, format := range maps.Formats() {
		if slices.Contains(format.Extensions, strings.ToLower(filepath.Ext(r.File))) {
			return []maps.Format{format}, nil
		}
	}
	return nil, fmt.Errorf("cannot tell the format of %s: end its name in .png, .svg, .tif, .geojson or .parquet", r.File)
}

// requestedSheet also returns what the file's name starts with.
func (s *session) requestedSheet(ctx context.Context, request MapRequest) (made sheet, prefix string, err error) {
	layer := cmp.Or(cmp.Or(request.Settings.Layers...), infectionsLayer)
	if !slices.Contains(scenarioLayers, layer) {
		if len(request.Diff) > 0 || request.Scenario != "" {
			return made, "", fmt.Errorf("the layer %s is the same in every scenario: choose one of %s", layer, strings.Join(scenarioLayers, ", "))
		}
		made, err = s.projectSheet(ctx, layer, s.project.Map.By)
		return made, "", err
	}
	scenarios := request.Diff
	if request.Scenario != "" {
		scenarios = []string{request.Scenario}
	} else if len(scenarios) == 0 && request.Query == "" {
		if scenarios = s.simulated(); len(scenarios) != 1 {
			return made, "", fmt.Errorf("the results hold %d scenarios: choose one with --scenario", len(scenarios))
		}
	}
	err = s.query(ctx, func(db *sql.DB) (err error) {
		if request.Query != "" {
			made, err = s.querySheet(ctx, db, request.Query, request.Settings.By)
		} else {
			made, err = s.scenariosSheet(ctx, db, layer, scenarios)
		}
		return err
	})
	return made, strings.Join(scenarios, "-minus-"), err
}

func (s *session) simulated() (scenarios []string) {
	for _, record := range s.store.Manifest.Steps {
		if record.Stage == "simulate" && !s.isLeftOut(record.Scenario) {
			scenarios = append(scenarios, record.Scenario)
		}
	}
	return scenarios
}

// scenariosSheet returns a layer of one scenario, or of the first of two minus the second.
func (s *session) scenariosSheet(ctx context.Context, db *sql.DB, layer string, scenarios []string) (sheet, error) {
	var all []*scenarioResults
	for _, name := range scenarios {
		labels, err := s.storedLabels(layer, name)
		if err != nil {
			return sheet{}, err
		}
		results, err := s.readResults(ctx, db, name, []string{layer})
		if err != nil {
			return sheet{}, err
		}
		results.simulatedLabels, results.computedLabels = labels, labels
		all = append(all, results)
	}
	if len(all) == 1 {
		return s.soleSheet(layer, s.project.Map.By, all[0])
	}
	return s.differenceSheet(layer, s.project.Map.By, all[0], all[1])
}

// storedLabels returns the labels of the results that a scenario's layer is made from, or says that there are none.
func (s *session) storedLabels(layer, scenario string) ([]string, error) {
	stage := "simulate"
	if slices.Contains(computedLayers, layer) {
		stage = reproductionStage
	}
	for _, record := range s.store.Manifest.Steps {
		if record.Stage == stage && record.Scenario == scenario {
			return words.AppendNew(s.recordedLabels("ingest", "population", "network"), record.Labels), nil
		}
	}
	if slices.Contains(s.simulated(), scenario) {
		return nil, fmt.Errorf("the layer %s needs reproduction numbers, and the results of scenario %q have none: "+
			"`hato run` makes them", layer, scenario)
	}
	return nil, fmt.Errorf("there are no results of scenario %q: `hato run` makes them; there are results of %q",
		scenario, s.simulated())
}
