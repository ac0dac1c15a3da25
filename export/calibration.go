package export

import (
	"errors"
	"io"

	"github.com/hato-epi/hato/internal/columnar"
	"github.com/hato-epi/hato/internal/spreadsheet"
)

// PosteriorFile holds a calibration's draws as a scenario reads them.
const PosteriorFile = "posterior.csv"

// A PosteriorValue is one parameter of one simulation that was kept.
type PosteriorValue struct {
	Draw            int
	Parameter       string
	Value, Distance float64
}

// A FitValue sets something observed beside the simulations that were kept.
type FitValue struct {
	Measure                     string
	Day                         int32
	Observed, Median, Low, High float64
}

// WriteCalibration writes the tables posterior and calibration_fit, and draws, with their heading, as PosteriorFile.
func (f Folder) WriteCalibration(posterior []PosteriorValue, fit []FitValue, draws [][]string) error {
	type value = PosteriorValue
	return errors.Join(write(f, columnar.Table[value]{
		Name: "posterior", Description: "The parameters of the simulations that came closest to the observed outbreak.",
		Columns: []columnar.Column[value]{
			columnar.Int64("draw", "1 for the closest. All weigh the same.", func(r *value) *int { return &r.Draw }),
			columnar.Text("parameter", "Its key.", func(r *value) *string { return &r.Parameter }),
			columnar.Float("value", "Its value.", func(r *value) *float64 { return &r.Value }),
			columnar.Float("distance", "How far that simulation was from the observed outbreak.", func(r *value) *float64 { return &r.Distance }),
		},
	}, place{}, posterior), write(f, columnar.Table[FitValue]{
		Name: "calibration_fit", Description: "The observed outbreak beside the simulations that were kept.",
		Columns: []columnar.Column[FitValue]{
			columnar.Text("measure", "infected_farms, detected_farms, duration_days, curve, or the count of simulations cut_short or undetected.", func(r *FitValue) *string { return &r.Measure }),
			columnar.Positive("day", "For the curve, the first day of the period; the first detection is on day 1.", func(r *FitValue) *int32 { return &r.Day }),
			columnar.Float("observed", "What was observed, or that count.", func(r *FitValue) *float64 { return &r.Observed }),
			columnar.Float("median", "The median of the simulations kept.", func(r *FitValue) *float64 { return &r.Median }),
			columnar.Float("low", "Their 2.5th percentile.", func(r *FitValue) *float64 { return &r.Low }),
			columnar.Float("high", "Their 97.5th.", func(r *FitValue) *float64 { return &r.High }),
		},
	}, place{}, fit), f.WritePage(PosteriorFile, func(w io.Writer) error { return spreadsheet.WriteCSV(w, draws) }))
}
