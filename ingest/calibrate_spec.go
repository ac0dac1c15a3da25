package ingest

import (
	"errors"
	"maps"
	"slices"

	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/table"
)

// A CalibrateSpec is the [calibrate] table of the project file.
type CalibrateSpec struct {
	Scenario   string `toml:"scenario"`
	Parameters Ranges `toml:"parameter"`
	// What was observed. DurationDays run from the first detection to the last.
	InfectedFarms int        `toml:"infected_farms" min:"1"`
	DetectedFarms int        `toml:"detected_farms" min:"1"`
	DurationDays  int        `toml:"duration_days" min:"1" max:"36500"`
	Curve         *CurveSpec `toml:"curve"`
	// OngoingDays says that the outbreak is not over, and was watched for so many days from its first detection.
	OngoingDays int `toml:"ongoing_days" min:"1" max:"36500"`

	Simulations int `toml:"simulations" min:"20" max:"10000000" default:"5000"`
	Keep        int `toml:"keep" min:"10" max:"100000" default:"100"`
}

// Check asks for something to fit, and something to fit it to.
func (s *CalibrateSpec) Check() error {
	switch {
	case len(s.Parameters) == 0:
		return errors.New("say what to calibrate: add a [[calibrate.parameter]] with key, min and max")
	case s.InfectedFarms+s.DetectedFarms+s.DurationDays == 0 && s.Curve == nil:
		return errors.New("say what was observed: give detected_farms, infected_farms, duration_days or [calibrate.curve]")
	case s.Keep*2 > s.Simulations:
		return errors.New("keep only a small part of the simulations: raise simulations, or lower keep")
	}
	return nil
}

// A CurveSpec names a table of detections. Day, Date and Farms name its columns.
type CurveSpec struct {
	Path string `toml:"path,required"`
	TableFormat
	Day  string `toml:"day"`
	Date string `toml:"date"`
	// Without Farms, each row is one farm.
	Farms      string `toml:"farms"`
	PeriodDays int    `toml:"period_days" min:"1" max:"365" default:"7"`
}

// Check asks for one column of time.
func (s *CurveSpec) Check() error {
	if (s.Day == "") == (s.Date == "") {
		return errors.New("give either day, the column of day numbers, or date")
	}
	return nil
}

const maxCurveDays = 36500

// ReadCurve returns the farms detected on each day from the first detection to the last.
func ReadCurve(project *Project, spec *CurveSpec) ([]float64, []Issue, error) {
	t, err := table.Open(project.Resolve(spec.Path), spec.options(spec.Path, spec.Day+spec.Date))
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = t.Close() }()
	when, whenErr := t.Column(spec.Day + spec.Date)
	farms, farmsErr := t.Column(spec.Farms)
	if err := errors.Join(whenErr, farmsErr); err != nil {
		return nil, nil, err
	}
	var problems problem.List
	byDay := map[int64]float64{}
	for t.Next() {
		day, count := int64(0), int64(1)
		if spec.Day != "" {
			day, err = t.UnscaledCount(when)
		} else {
			date, dateErr := t.Date(when)
			day, err = date.Unix()/86400, dateErr
		}
		if problems.Add(err); farms != table.NoColumn {
			count, err = t.UnscaledCount(farms)
			problems.Add(err)
		}
		if count > 0 {
			byDay[day] += float64(count)
		}
	}
	if problems.Add(t.Err()); problems.Len() > 0 {
		return nil, nil, problems.Err()
	}
	days := slices.Sorted(maps.Keys(byDay))
	if len(days) == 0 || days[len(days)-1]-days[0] >= maxCurveDays {
		return nil, nil, &Problem{File: spec.Path, Message: "the table has no detections, or they span more than a century: check its columns"}
	}
	curve := make([]float64, days[len(days)-1]-days[0]+1)
	for day, count := range byDay {
		curve[day-days[0]] = count
	}
	return curve, t.Issues(), nil
}
