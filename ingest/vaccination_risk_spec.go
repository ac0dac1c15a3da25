package ingest

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/hato-epi/hato/ingest/params"
)

// A VaccinationRiskSpec is the [risk.vaccination] table of the project file.
type VaccinationRiskSpec struct {
	Draws int `toml:"draws" min:"100" max:"200000" default:"10000"`
	// Caveats are shown beside the results.
	Caveats []string `toml:"caveats"`
	// The risk is for the first day of each month from PredictFrom.
	PredictFrom   Month   `toml:"predict_from,required"`
	PredictMonths int     `toml:"predict_months,required" min:"1" max:"120"`
	Animals       float64 `toml:"animals,required" min:"1"`

	Outbreaks OutbreaksSpec `toml:"outbreaks,required"`
	Carriers  CarriersSpec  `toml:"carriers,required"`

	// Births and MovesByMonth run from January. MovesByAge runs from the month of birth.
	Births       Division `toml:"births,required"`
	MovesByAge   Division `toml:"moves_by_age,required"`
	MovesByMonth Division `toml:"moves_by_month,required"`
	MovedPerYear float64  `toml:"moved_per_year,required" min:"0"`

	// Every calendar starts in CampaignFrom.
	CampaignFrom Month           `toml:"campaign_from,required"`
	Calendars    []Calendar      `toml:"calendar,required"`
	Search       *CalendarSearch `toml:"search"`
	Confidence   float64         `toml:"confidence" min:"0.5" max:"0.999" default:"0.95"`
}

// BestCalendar is the name of the calendar that a search finds.
const BestCalendar = "best"

// Check refuses lists and windows that do not fit together.
func (s *VaccinationRiskSpec) Check() error {
	months := int(s.PredictFrom - s.CampaignFrom)
	switch {
	case len(s.Births.Shares) != 12:
		return errors.New("births.shares: give 12, from January")
	case len(s.MovesByMonth.Shares) != 12:
		return errors.New("moves_by_month.shares: give 12, from January")
	case months < 1 || months > 1200:
		return errors.New("campaign_from must come before predict_from, by a century at most")
	case len(s.Calendars) == 0 || len(s.Calendars) > 20:
		return errors.New("calendar: give from 1 to 20")
	}
	names := []string{}
	if s.Search != nil {
		if n := len(s.Search.Capacity); n != 1 && n != months {
			return fmt.Errorf("search.capacity: give one share, or one for each of the %d months from campaign_from", months)
		}
		if total := floats.Sum(s.Search.Capacity) * float64(months/len(s.Search.Capacity)); total < 1-1e-9 {
			return fmt.Errorf("search.capacity: the months together vaccinate only %.3g of the animals; raise it", total)
		}
		names = append(names, BestCalendar)
	}
	for i, c := range s.Calendars {
		switch n := len(c.Booster); {
		case slices.Contains(names, c.Name):
			return fmt.Errorf("calendar.%d.name: %q is taken; rename it", i+1, c.Name)
		case len(c.Shares) > months:
			return fmt.Errorf("calendar.%d.shares: it has %d months, and only %d lie between campaign_from and predict_from", i+1, len(c.Shares), months)
		case n > 1 && n != months:
			return fmt.Errorf("calendar.%d.booster: give one share, or one for each of the %d months from campaign_from", i+1, months)
		}
		names = append(names, c.Name)
	}
	return nil
}

// A Month counts from January of the year 0.
type Month int

func monthOf(day time.Time) Month { return Month(12*day.Year() + int(day.Month()) - 1) }

// FirstDay returns the month's first day, counted from 1970-01-01.
func (m Month) FirstDay() int32 {
	return int32(time.Date(int(m)/12, time.Month(m%12+1), 1, 0, 0, 0, 0, time.UTC).Unix() / 86400)
}

// UnmarshalText reads a month such as 2002-01.
func (m *Month) UnmarshalText(text []byte) error {
	day, err := time.Parse("2006-01", string(text))
	if err != nil {
		return errors.New(`write a month as "2002-01"`)
	}
	*m = monthOf(day)
	return nil
}

// A Division is an opinion of how a whole divides, worth Conviction observations; without a conviction it is exact.
// Data are counts of the same parts, worth DataConviction observations, or as many as they count.
type Division struct {
	Shares         []float64 `toml:"shares,required" min:"0" max:"1"`
	Conviction     float64   `toml:"conviction" min:"1"`
	Data           []float64 `toml:"data" min:"0"`
	DataConviction float64   `toml:"data_conviction" min:"1"`
}

// Check refuses shares that are not those of a whole.
func (s *Division) Check() error {
	switch total := floats.Sum(s.Shares); {
	case math.Abs(total-1) > 0.002:
		return fmt.Errorf("shares add up to %.4g; make them add up to 1", total)
	case s.Data != nil && (len(s.Data) != len(s.Shares) || floats.Sum(s.Data) == 0):
		return errors.New("data needs a count for each of the shares, not all 0")
	case s.Data != nil && s.Conviction == 0 || s.Data == nil && s.DataConviction > 0:
		return errors.New("data needs the conviction of the shares to be weighed against, and data_conviction needs data")
	}
	return nil
}

// A Calendar gives the share of all animals vaccinated in each month.
type Calendar struct {
	Name string `toml:"name,required"`
	Division
	// Booster is the share of the calves born too late that a later round reaches: one for all months of birth, or one for each.
	Booster []float64 `toml:"booster" min:"0" max:"1"`
}

// A CalendarSearch asks for the calendar of least risk.
type CalendarSearch struct {
	// Capacity is the share of all animals that can be vaccinated in a month: one for all, or one for each.
	Capacity   []float64 `toml:"capacity,required" min:"0" max:"1"`
	Conviction float64   `toml:"conviction" min:"1"`
	Booster    float64   `toml:"booster" min:"0" max:"1"`
}

// A CarriersSpec says how many animals an outbreak leaves infected, and for how long.
type CarriersSpec struct {
	Contact   Opinion `toml:"contact,required"`
	Infection Opinion `toml:"infection,required"`
	// Serology on the affected farms, their neighbours, and those beyond.
	OnFarm          Survey  `toml:"on_farm,required"`
	Neighbours      Survey  `toml:"neighbours,required"`
	Beyond          Survey  `toml:"beyond,required"`
	NeighboursKm    float64 `toml:"neighbours_km,required" min:"0"`
	BeyondKm        float64 `toml:"beyond_km,required" min:"0"`
	HeadPerHectare  float64 `toml:"head_per_hectare,required" min:"0.0001"`
	RestrictionDays int     `toml:"restriction_days,required" min:"0" max:"3650"`

	HalfLifeDays params.Distribution `toml:"half_life_days,required" min:"0.1"`
	// Shares of all animals lost in a year.
	Slaughter params.Distribution `toml:"slaughter,required" min:"0" max:"1"`
	Mortality params.Distribution `toml:"mortality,required" min:"0" max:"1"`
}

// Check refuses rings and losses that cannot be.
func (s *CarriersSpec) Check() error {
	_, slaughter := s.Slaughter.Bounds()
	switch _, mortality := s.Mortality.Bounds(); {
	case s.BeyondKm < s.NeighboursKm:
		return errors.New("beyond_km counts from the farm, so it cannot be below neighbours_km")
	case slaughter+mortality > 1:
		return errors.New("slaughter and mortality together can be above 1; lower them")
	case s.OnFarm.Positive < 2:
		return errors.New("on_farm.positive must be at least 2: the neighbours' prevalence is divided by it")
	}
	return nil
}

// A Survey is so many positive animals among those sampled.
type Survey struct {
	Sampled  int `toml:"sampled" min:"0"`
	Positive int `toml:"positive" min:"0"`
}

// Check refuses more positives than animals.
func (s *Survey) Check() error {
	if s.Positive > s.Sampled {
		return errors.New("positive cannot be above sampled")
	}
	return nil
}

// An Opinion of a probability is a subjective beta distribution, which a conviction of 4 makes a PERT one.
// A survey, if given, updates it by Bayes' rule.
type Opinion struct {
	Min        float64 `toml:"min,required" min:"0" max:"1"`
	Mode       float64 `toml:"mode,required" min:"0" max:"1"`
	Max        float64 `toml:"max,required" min:"0" max:"1"`
	Conviction float64 `toml:"conviction" min:"0" max:"1000000" default:"4"`
	Survey
}

// Check refuses values out of order.
func (o *Opinion) Check() error {
	if o.Min > o.Mode || o.Mode > o.Max {
		return fmt.Errorf("min, mode and max are %g, %g and %g; make them rise", o.Min, o.Mode, o.Max)
	}
	return o.Survey.Check()
}
