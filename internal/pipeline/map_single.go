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
	s.in, s.store = export.Folder{Root: folder}, &store{root: folder, manifest: contents}
	if slices.ContainsFunc(contents.Steps, func(record manifest.Step) bool {
		return slices.Contains(registry["map"].after, record.Stage) && s.plan.position(record) < 0
	}) {
		fmt.Fprintf(s.options.Log, "warning: the results in %s were made with other inputs, settings or version; the map shows them as they are\n", folder)
	}
	made, prefix, err := s.requestedSheet(ctx, request)
	if err != nil {
		return err
	}
	breaks := request.Breaks
	if len(breaks) == 0 && len(request.Diff) == 0 {
		breaks = s.project.Map.Breaks.Of(made.name)
	}
	drawn, err := s.drawSheet(made, breaks)
	if err != nil {
		return err
	}
	for _, format := range formats {
		if !drawn.Fits(format) && len(formats) > 1 {
			continue
		}
		// The folder "single" keeps these files out of the way of the stage's own.
		usual := filepath.Join(folder, "maps", "single", filepath.Base(export.MapPath(prefix, made.name, format.Extensions[0])))
		target := cmp.Or(request.File, usual)
		if s.isResult(target) {
			return fmt.Errorf("%s is one of the project's results: choose another --file", target)
		}
		if err := atomicfile.Write(target, func(w io.Writer) error { return drawn.Write(w, format, made.name) }); err != nil {
			return err
		}
		fmt.Fprintln(s.options.Results, "map:", target)
	}
	return nil
}

func (s *session) isResult(path string) bool {
	target, _ := filepath.Abs(path)
	return slices.ContainsFunc(s.store.manifest.Steps, func(record manifest.Step) bool {
		return slices.ContainsFunc(record.Paths(), func(name string) bool {
			result, _ := filepath.Abs(s.store.locate(name))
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
		made, err = s.projectSheet(ctx, layer)
		made.notes = append(made.notes, s.recordedLabels(stagesBehind(layer)...)...)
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
			made, err = s.querySheet(ctx, db, request.Query)
		} else {
			made, err = s.scenariosSheet(ctx, db, layer, scenarios)
		}
		return err
	})
	return made, strings.Join(scenarios, "-minus-"), err
}

func (s *session) simulated() (scenarios []string) {
	for _, record := range s.store.manifest.Steps {
		if record.Stage == "simulate" {
			scenarios = append(scenarios, record.Scenario)
		}
	}
	return scenarios
}

// scenariosSheet returns a layer of one scenario, or of the first of two minus the second.
func (s *session) scenariosSheet(ctx context.Context, db *sql.DB, layer string, scenarios []string) (sheet, error) {
	var risks []*scenarioRisk
	var endings []string
	labels := s.recordedLabels("ingest", "population", "network")
	for _, name := range scenarios {
		at := slices.IndexFunc(s.store.manifest.Steps, func(r manifest.Step) bool { return r.Stage == "simulate" && r.Scenario == name })
		if at < 0 {
			return sheet{}, fmt.Errorf("there are no results of scenario %q: `hato run` makes them; there are results of %q", name, s.simulated())
		}
		risk, err := s.readRisk(ctx, db, name)
		if err != nil {
			return sheet{}, err
		}
		risks, endings = append(risks, risk), append(endings, name+": "+risk.endings+".")
		labels = appendNew(labels, s.store.manifest.Steps[at].Labels)
	}
	first, err := s.riskSheet(layer, risks[0], risks...)
	first.notes = slices.Concat(endings, labels)
	if err != nil || len(risks) == 1 {
		first.subtitle += ". Scenario: " + scenarios[0]
		return first, err
	}
	second, err := s.riskSheet(layer, risks[1], risks...)
	difference := first
	difference.subtitle += fmt.Sprintf(". Difference: %s minus %s", scenarios[0], scenarios[1])
	difference.units = strings.Replace(first.units, "%", "% points", 1)
	difference.notes = slices.Insert(first.notes, 0, fmt.Sprintf(
		"Above zero, %s has more; below zero, %s has. Part of any difference is chance, which more iterations reduce.", scenarios[0], scenarios[1]))
	difference.compute = func() (*maps.Layer, error) {
		a, errA := first.compute()
		b, errB := second.compute()
		if err := errors.Join(errA, errB); err != nil {
			return nil, err
		}
		return a.Minus(b), nil
	}
	return difference, err
}
