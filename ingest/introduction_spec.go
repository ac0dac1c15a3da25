package ingest

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/hato-epi/hato/ingest/params"
)

// FromIntroduction is the index.from of a scenario whose outbreaks start where the disease is likely to enter.
const FromIntroduction = "introduction"

// An IntroductionSpec is the [risk.introduction] table of the project file.
type IntroductionSpec struct {
	Draws    int           `toml:"draws" min:"100" max:"1000000" default:"10000"`
	Pathways []PathwaySpec `toml:"pathway"`
	// JoinTo is the area column that routes name; by default the code, or else the name.
	JoinTo string `toml:"join_to"`
	// The matrices combine the ratings of release, by row, and of exposure.
	RiskMatrix        RatingMatrix `toml:"risk_matrix"`
	UncertaintyMatrix RatingMatrix `toml:"uncertainty_matrix"`
}

// Check asks for pathways that can be told apart.
func (s *IntroductionSpec) Check() error {
	if len(s.Pathways) == 0 {
		return errors.New("add a [[risk.introduction.pathway]] for each way in; `hato init DIR` writes an example")
	}
	for i, p := range s.Pathways {
		if slices.ContainsFunc(s.Pathways[:i], func(other PathwaySpec) bool { return other.Name == p.Name }) {
			return fmt.Errorf("two pathways are called %q; rename one", p.Name)
		}
	}
	return nil
}

// A PathwaySpec is one way in: a chain of probabilities with volumes or, without data, ratings.
type PathwaySpec struct {
	Name string `toml:"name,required"`
	Kind string `toml:"kind" oneof:"legal_animals,illegal_animals,legal_products,illegal_products,vehicles,people,wind,wildlife,escape,intent"`
	// Steps must all happen for one unit to bring the disease in. ByOrigin replaces or adds steps for an origin.
	Steps    map[string]params.Distribution            `toml:"steps" min:"0" max:"1"`
	ByOrigin map[string]map[string]params.Distribution `toml:"by_origin" min:"0" max:"1"`
	// Routes are listed, or in the table at Path.
	Routes []Route `toml:"route"`
	Path   string  `toml:"path"`
	TableFormat

	Release             string `toml:"release" oneof:"negligible,low,medium,high"`
	Exposure            string `toml:"exposure" oneof:"negligible,low,medium,high"`
	ReleaseUncertainty  string `toml:"release_uncertainty" oneof:"negligible,low,medium,high"`
	ExposureUncertainty string `toml:"exposure_uncertainty" oneof:"negligible,low,medium,high"`
}

// Rated reports whether the pathway has ratings, not probabilities.
func (p *PathwaySpec) Rated() bool { return p.Release != "" }

// Check refuses a pathway that is neither whole nor of one sort.
func (p *PathwaySpec) Check() error {
	ratings := []string{p.Release, p.Exposure, p.ReleaseUncertainty, p.ExposureUncertainty}
	rated, hasRoutes := slices.Max(ratings) != "", len(p.Routes) > 0 || p.Path != ""
	switch {
	case rated && (hasRoutes || len(p.Steps)+len(p.ByOrigin) > 0):
		return errors.New("ratings are not probabilities: give this pathway either ratings, or steps and routes")
	case rated && slices.Contains(ratings, ""):
		return errors.New("give all of release, exposure, release_uncertainty and exposure_uncertainty")
	case !rated && (!hasRoutes || len(p.Steps)+len(p.ByOrigin) == 0):
		return errors.New("give steps, and route or path; or, without data, the four ratings")
	case len(p.Routes) > 0 && p.Path != "":
		return errors.New("give route or path, not both")
	}
	return nil
}

// checkOrigins refuses steps that would be ignored, and origins that lack a step that another has.
func (p *PathwaySpec) checkOrigins(routes []Route) error {
	for _, origin := range slices.Sorted(maps.Keys(p.ByOrigin)) {
		if !slices.ContainsFunc(routes, func(r Route) bool { return r.Origin == origin }) {
			return fmt.Errorf("by_origin.%s: no route has this origin; spell it as they do", origin)
		}
		for _, step := range slices.Sorted(maps.Keys(p.ByOrigin[origin])) {
			_, general := p.Steps[step]
			for _, route := range routes {
				if _, own := p.ByOrigin[route.Origin][step]; !general && !own {
					return fmt.Errorf("by_origin.%s.%s: the origin %q has no such step; give it one, or give steps.%[2]s for all", origin, step, route.Origin)
				}
			}
		}
	}
	return nil
}

// A Route is the units that come in a year from an origin to an area, or with no Area to anywhere.
type Route struct {
	Origin string              `toml:"origin"`
	Area   string              `toml:"area"`
	Volume params.Distribution `toml:"volume,required" min:"0"`
	// Codes are the areas that share the volume equally. Without boundaries, Area stands for itself.
	Codes []string `toml:"-"`
}

// ratings lists the four levels, the lowest first.
func ratings() []string { return []string{"negligible", "low", "medium", "high"} }

// A RatingMatrix gives, for some ratings of release, the result for each rating of exposure.
type RatingMatrix map[string][]string

// Check refuses anything but rows of four ratings.
func (m RatingMatrix) Check() error {
	for _, release := range slices.Sorted(maps.Keys(m)) {
		unknown := func(rating string) bool { return !slices.Contains(ratings(), rating) }
		if unknown(release) || len(m[release]) != len(ratings()) || slices.ContainsFunc(m[release], unknown) {
			return fmt.Errorf("%s: name a row by its release, and give it a result for each exposure, all among %q", release, ratings())
		}
	}
	return nil
}

// Combine gives a row that the matrix lacks the mean of the two levels, rounded up, as the Peru study's table does.
func (m RatingMatrix) Combine(release, exposure string) string {
	column := slices.Index(ratings(), exposure)
	if row := m[release]; row != nil {
		return row[column]
	}
	return ratings()[(slices.Index(ratings(), release)+column+1)/2]
}
