// Package census reads census tables, and gives their figures to areas.
package census

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/ingest/internal/input"
	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/table"
)

// Read reads the project's census tables and gives their figures to areas, to which boundaries.AddTables has added its columns.
// An area gets one count of animals, one for each size class and category, and one of farms unless the census says nothing of them.
func Read(project input.Project, specs []Spec, areas *areajoin.Areas) ([]Count, []problem.Issue, error) {
	if len(specs) == 0 {
		return nil, nil, nil
	}
	if areas == nil {
		return nil, nil, &problem.Problem{File: project.Path, Message: "a census needs a [boundaries] table to place its farms"}
	}
	r := &censusReader{areas: areas, counted: map[areaSpecies][]*censusRow{}, noted: map[problem.Issue]bool{}}
	for i := range specs {
		c := &censusTable{censusReader: r, spec: &specs[i]}
		c.unplaced = unplaced{head: map[string]int64{}, placed: map[int]bool{}, repeats: map[int]bool{},
			setAsides: map[string]*asideTally{}}
		r.problems.Add(c.read(project))
	}
	if err := r.problems.Err(); err != nil {
		return nil, nil, err
	}
	for _, species := range r.species {
		r.noteUncounted(species)
	}
	return r.counts, r.issues, nil
}

type areaSpecies struct {
	area    int
	species string
}

// A censusSpecies is a species as it was first spelled, and the file that spelled it.
type censusSpecies struct{ name, file string }

type censusReader struct {
	areas    *areajoin.Areas
	species  []censusSpecies
	counted  map[areaSpecies][]*censusRow
	counts   []Count
	issues   []problem.Issue
	noted    map[problem.Issue]bool
	problems problem.List
}

// A censusTable reads one [[census]].
type censusTable struct {
	*censusReader
	spec   *Spec
	joiner *areajoin.Joiner
	unplaced
	rowNotes         int
	nextColumnAdvice string
	farmsScale       float64
}

// noteRow lists the first rows that are left out or spread, so that a long table does not bury its other issues.
func (c *censusTable) noteRow(row *censusRow, what, action string) {
	const mostListed = 2000
	if c.rowNotes++; c.rowNotes <= mostListed {
		c.note(row.place.Row, what, action)
	} else if c.rowNotes == mostListed+1 {
		c.note(0, "more rows are left out or spread", fmt.Sprintf("only the first %d are listed", mostListed))
	}
}

// note records an issue once, though each species of a table may meet it.
func (c *censusTable) note(row int, what, action string) {
	if issue := (problem.Issue{File: c.spec.Path, Row: row, Problem: what, Action: action}); !c.noted[issue] {
		c.issues, c.noted[issue] = append(c.issues, issue), true
	}
}

func (c *censusTable) read(project input.Project) error {
	inProject := func(err error) error {
		return &problem.Problem{File: project.Path, Message: fmt.Sprintf("census %s: %v", c.spec.Path, err)}
	}
	if err := c.spec.Check(); err != nil {
		return inProject(err)
	}
	firstIssue := len(c.issues)
	all, err := c.readSeries(project)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(all, (*censusSeries).hasLabels) && len(all) > 0 {
		return &problem.Problem{File: c.spec.Path, Sheet: all[0].rows[0].place.Sheet, Column: c.spec.Area,
			Message: "the column names no area in any row; " + c.nextColumnAdvice}
	}
	if err := c.join(all); err != nil {
		return inProject(err)
	}
	for _, series := range all {
		if err := c.count(series); err != nil {
			return inProject(err)
		}
	}
	c.issues = slices.Insert(c.issues, firstIssue, c.summaries(all)...)
	return errors.Join(c.unmatchedProblem(project, all), c.repeatProblem(project))
}

func (c *censusTable) join(all []*censusSeries) (err error) {
	var labels []areajoin.Label
	var species []string
	c.settleFarmsScale(all)
	for _, series := range all {
		if c.findRounding(series); c.spec.CategoryColumn != "" {
			c.gatherCategories(series)
		}
		for _, row := range series.rows {
			labels = append(labels, row.label)
		}
		species = append(species, series.species)
	}
	if err := c.checkSpecies(species); err != nil {
		return err
	}
	if c.joiner, err = areajoin.NewJoiner(c.areas, &c.spec.Keys, labels); err != nil {
		return err
	}
	for _, series := range all {
		for _, row := range series.rows {
			row.Match, row.series = c.joiner.Match(row.label), series
		}
	}
	for _, issue := range c.joiner.Repairs(c.spec.Path, labels) {
		c.note(0, issue.Problem, issue.Action)
	}
	return nil
}

// checkSpecies refuses a weight or a growth for a species that the table lacks, since a misspelling would leave it unused.
func (c *censusTable) checkSpecies(present []string) error {
	if len(present) == 0 {
		return fmt.Errorf("no row names a species in column %q; check species_column", c.spec.SpeciesColumn)
	}
	var named []string
	for _, weight := range c.spec.SpeciesWeights {
		named = append(named, weight.Species...)
	}
	for _, growth := range c.spec.Growth {
		named = append(named, growth.Species...)
	}
	for _, species := range named {
		if !input.Lists(present, species) {
			return fmt.Errorf("the table has no species %q; %s", species, table.Choices(species, present))
		}
	}
	return nil
}

func (c *censusTable) count(s *censusSeries) error {
	if i := slices.IndexFunc(c.species, func(known censusSpecies) bool { return table.Fold(known.name) == table.Fold(s.species) }); i >= 0 {
		s.species = c.species[i].name
	} else {
		c.species = append(c.species, censusSpecies{s.species, c.spec.Path})
	}
	weights, err := c.weightsOf(s.species)
	if err != nil {
		return err
	}
	c.leaveOutTotals(s)
	p := &censusPlacer{censusTable: c, series: s, weights: weights, figures: make([]*placedFigures, len(c.areas.List))}
	for _, row := range s.rows {
		c.problems.Add(p.placeRow(row))
	}
	p.spreadStrays()
	if err := p.grow(); err != nil {
		return err
	}
	for _, area := range p.order {
		c.addCounts(s, area, p.figures[area])
	}
	if c.spec.MeanHerd > 0 {
		c.note(0, "the census does not count farms with "+s.species,
			fmt.Sprintf("assumed one farm for every %g head, and at least one wherever there are animals", c.spec.MeanHerd))
	}
	return nil
}

func (c *censusTable) addCounts(s *censusSeries, area int, figures *placedFigures) {
	add := func(count Count, value int64) {
		count.File, count.Row, count.Area, count.Species, count.Value = c.spec.Path, figures.row.place.Row, c.areas.List[area].Code, s.species, value
		c.counts = append(c.counts, count)
	}
	var farms int64
	for i, kind := range s.kinds {
		add(kind, figures.values[i])
		if kind.Measure == MeasureSizeClass {
			farms += figures.values[i]
		}
	}
	if head := figures.values[0]; c.spec.MeanHerd > 0 && head > 0 {
		farms = max(1, int64(math.Round(float64(head)/c.spec.MeanHerd)))
	}
	if c.spec.Farms == "" && (c.spec.MeanHerd > 0 || len(c.spec.SizeClasses) > 0) {
		add(Count{Measure: MeasureFarms}, farms)
	}
}

func (r *censusReader) noteUncounted(species censusSpecies) {
	var uncounted []int
	for area := range r.areas.List {
		if r.counted[areaSpecies{area, species.name}] == nil {
			uncounted = append(uncounted, area)
		}
	}
	if len(uncounted) > 0 {
		r.issues = append(r.issues, problem.Issue{File: species.file, Action: "taken to have none",
			Problem: fmt.Sprintf("areas with no row for %s: %s", species.name, r.areas.ListCodes(uncounted))})
	}
}
