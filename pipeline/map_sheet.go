package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/export/maps"
)

// A sample says which of a scenario's iterations a map is made from.
type sample int

const (
	allIterations sample = iota
	oddIterations
	evenIterations
	samples
)

// From these correlations up, two maps agree well, and fairly well.
const (
	goodAgreement = 0.95
	fairAgreement = 0.8
)

// A sheet is a layer that is yet to be computed, and its words. Sheets can be computed side by side.
type sheet struct {
	layer, by                string // by is "" for a grid
	subtitle, units, noValue string
	notes                    []string
	style                    maps.Style // what the layer itself needs of its classes
	// halvesOf is what the halves are compared on, as in "this map"; "" when nothing is simulated.
	halvesOf  string
	tableOnly bool // stands in the tables beside the map by area or province that was asked for
	compute   func(sample) (*maps.Layer, error)
}

// name is what files and tables call the sheet.
func (s sheet) name() string {
	if s.by == "" || s.by == byArea && (s.layer == queryLayer || slices.Contains(placeLayers, s.layer)) {
		return s.layer
	}
	return s.layer + "-by-" + s.by
}

// agreement is NaN when it cannot be judged.
func (s sheet) agreement() (float64, error) {
	odd, errOdd := s.compute(oddIterations)
	even, errEven := s.compute(evenIterations)
	if err := cmp.Or(errOdd, errEven); err != nil {
		return 0, err
	}
	return odd.Correlation(even), nil
}

// formatCorrelation rounds down, so that a map just short of the mark does not seem to reach it.
func formatCorrelation(correlation float64) string {
	return fmt.Sprintf("%.2f", math.Floor(100*correlation+1e-9)/100)
}

func describeAgreement(subject string, correlation float64) string {
	if math.IsNaN(correlation) {
		return "The two halves of the iterations cannot be compared on " + subject +
			": a half has too few places, or the same value everywhere."
	}
	verdict, advice := "agree well", "."
	switch {
	case correlation < fairAgreement:
		verdict, advice = "agree poorly", ": much of the pattern is chance, and more iterations are needed."
	case correlation < goodAgreement:
		verdict, advice = "agree fairly well", ": trust the broad pattern; the details need more iterations."
	}
	return fmt.Sprintf("The two halves of the iterations (odd and even) %s on %s (correlation %s, where 1 is perfect)%s",
		verdict, subject, formatCorrelation(correlation), advice)
}

func (s *session) drawSheet(sheet sheet, breaks []float64) (drawn *maps.Map, agreement float64, err error) {
	layer, err := sheet.compute(allIterations)
	if err != nil {
		return nil, 0, err
	}
	spec, style := s.project.Map, sheet.style
	labels := maps.Labels{
		Title: cmp.Or(spec.Title, s.project.Title), Subtitle: sheet.subtitle, Units: sheet.units, NoValue: sheet.noValue,
	}
	if sheet.halvesOf != "" {
		if agreement, err = sheet.agreement(); err != nil {
			return nil, 0, err
		}
		labels.Notes = []string{describeAgreement(sheet.halvesOf, agreement)}
	}
	for _, note := range sheet.notes {
		if sheet.layer == queryLayer || !strings.HasPrefix(note, betweennessLabel) { // no other layer uses it
			labels.Notes = append(labels.Notes, note)
		}
	}
	if s.project.Boundaries == nil {
		labels.Notes = append(labels.Notes,
			"The project has no boundaries: the frame is drawn around its farms, with north up.")
	}
	style.Classes, style.Quantile = spec.Classes, spec.Method == "quantile"
	style.Breaks, style.Palette = breaks, spec.Palette
	return layer.Map(style, labels), agreement, nil
}

// writeSheets stores every sheet in the tables, and writes the files that the project asks for.
func (j *job) writeSheets(ctx context.Context, scenario string, sheets []sheet) error {
	if j.checking {
		return j.claimSheets(scenario, sheets)
	}
	tables, faults := make([]export.MapLayer, len(sheets)), make([]error, len(sheets))
	correlations := make([]float64, len(sheets))
	var group sync.WaitGroup
	turns := make(chan struct{}, j.options.Workers)
	for i, sheet := range sheets {
		group.Go(func() {
			turns <- struct{}{}
			if faults[i] = ctx.Err(); faults[i] == nil {
				tables[i], correlations[i], faults[i] = j.writeSheet(scenario, sheet)
			}
			<-turns
		})
	}
	group.Wait()
	if err := cmp.Or(faults...); err != nil {
		return fmt.Errorf("%s: %w", j.step, err)
	}
	if err := j.out.WriteMapLayers(scenario, tables); err != nil || scenario == "" {
		return err
	}
	var agreements []export.MapAgreement
	for i, sheet := range sheets {
		if sheet.halvesOf != "" {
			// The last digits depend on the order in which DuckDB adds.
			rounded := math.Round(correlations[i]*1e9) / 1e9
			agreements = append(agreements, export.MapAgreement{Layer: sheet.name(), Correlation: rounded})
		}
	}
	return j.out.WriteMapAgreement(scenario, agreements)
}

// claimSheets claims the files that writeSheets would write.
func (j *job) claimSheets(scenario string, sheets []sheet) error {
	for _, sheet := range sheets {
		for _, format := range formatsOf(j.project.Map, sheet.layer) {
			if !isDrawn(j.project, sheet.layer) || sheet.tableOnly || sheet.by != "" && format.Name == "geotiff" {
				continue
			}
			if err := j.claim(export.File{Path: export.MapPath(scenario, sheet.name(), format.Extensions[0])}); err != nil {
				return err
			}
		}
	}
	if err := j.out.WriteMapLayers(scenario, nil); err != nil || scenario == "" {
		return err
	}
	return j.out.WriteMapAgreement(scenario, nil)
}

func (j *job) writeSheet(scenario string, sheet sheet) (table export.MapLayer, agreement float64, err error) {
	drawn, agreement, err := j.drawSheet(sheet, j.project.Map.Breaks.Of(sheet.layer))
	if err != nil {
		return table, 0, err
	}
	for _, format := range formatsOf(j.project.Map, sheet.layer) {
		if isDrawn(j.project, sheet.layer) && !sheet.tableOnly && drawn.Fits(format) {
			err = errors.Join(err, j.out.WriteMap(scenario, sheet.name(), format.Extensions[0], func(w io.Writer) error {
				return drawn.Write(w, format, sheet.name())
			}))
		}
	}
	if err != nil {
		return table, 0, err
	}
	table, err = drawn.Table(sheet.name())
	return table, agreement, err
}

// sheetsOf makes each layer in its usual form, which the tables always hold, and in the form that map.by asks for.
func (j *job) sheetsOf(layers []string, newSheet func(layer, by string) (sheet, error)) (sheets []sheet, err error) {
	for _, layer := range layers {
		usual, err := newSheet(layer, "")
		if err != nil {
			return nil, fmt.Errorf("%s: %w", j.step, err)
		}
		by := j.project.Map.By
		usual.tableOnly = by != "" && by != usual.by
		if sheets = append(sheets, usual); usual.tableOnly && isDrawn(j.project, layer) {
			asked, err := newSheet(layer, by)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", j.step, err)
			}
			sheets = append(sheets, asked)
		}
	}
	return sheets, nil
}
