package ingest

import (
	"fmt"
	"math"
	"strings"

	"github.com/hato-epi/hato/internal/problem"
)

// ReadCensus reads the project's census tables and joins their rows to areas.
// Each row gives its area one count of animals, one of farms, and one for each size class and category.
func ReadCensus(project *Project, areas *Areas) ([]Count, []Issue, error) {
	if len(project.Census) == 0 {
		return nil, nil, nil
	}
	if areas == nil {
		return nil, nil, &Problem{File: project.Path, Message: "a census needs a [boundaries] table to place its farms"}
	}
	r := &censusReader{areas: areas, finder: newAreaFinder(areas), counted: map[areaSpecies]Problem{}}
	for i := range project.Census {
		r.problems.Add(r.readTable(project, &project.Census[i]))
	}
	if err := r.problems.Err(); err != nil {
		return nil, nil, err
	}
	noted := map[string]bool{}
	for _, spec := range project.Census {
		if !noted[spec.Species] {
			noted[spec.Species] = true
			r.noteUncounted(&spec)
		}
	}
	return r.counts, r.issues, nil
}

type areaSpecies struct{ area, species string }

type censusReader struct {
	areas    *Areas
	finder   areaFinder
	counted  map[areaSpecies]Problem // where each was first counted
	counts   []Count
	issues   []Issue
	problems problem.List
}

func (r *censusReader) note(file string, row int, what, action string) {
	r.issues = append(r.issues, Issue{File: file, Row: row, Problem: what, Action: action})
}

func (r *censusReader) readTable(project *Project, spec *CensusSpec) error {
	if err := spec.Check(); err != nil {
		return &Problem{File: project.Path, Message: fmt.Sprintf("census %s: %v", spec.Path, err)}
	}
	figures, _ := spec.figures() // Check has read them
	rows, issues, err := readCensusRows(project.Resolve(spec.Path), spec, figures)
	if err != nil {
		return err
	}
	if len(rows) == 0 {
		return &Problem{File: spec.Path, Sheet: spec.Sheet, Message: "there are no rows under the header"}
	}
	r.issues = append(r.issues, issues...)
	sums, repadded := r.sumsOf(rows, len(figures)), 0
	for _, row := range rows {
		area := r.finder.find(row.code())
		if area == nil {
			r.setAside(row, sums)
			continue
		}
		if area.Code != row.code() {
			repadded++
		}
		if r.accepts(row, area, spec.Species) {
			r.addCounts(row, area, spec, figures)
		}
	}
	if repadded > 0 {
		r.note(spec.Path, 0, fmt.Sprintf("area codes that differ from the boundaries' only in leading zeros: %d", repadded),
			"joined to those areas")
	}
	if spec.MeanHerd > 0 {
		r.note(spec.Path, 0, "the census does not count farms with "+spec.Species,
			fmt.Sprintf("assumed one farm for every %g head, and at least one wherever there are animals", spec.MeanHerd))
	}
	return nil
}

// sumsOf adds up each figure over the rows that are not totals.
func (r *censusReader) sumsOf(rows []censusRow, figures int) []int64 {
	sums := make([]int64, figures)
	for _, row := range rows {
		if !row.mayBeTotal() || r.finder.find(row.code()) != nil {
			for i, value := range row.values {
				sums[i] += value
			}
		}
	}
	return sums
}

// setAside deals with a row that matches no area. It may be left out only if no animal or farm is lost.
func (r *censusReader) setAside(row censusRow, sums []int64) {
	file, number := row.place.File, row.place.Row
	switch {
	case row.blank:
		r.note(file, number, fmt.Sprintf("the row has no counts, and %q is not an area", row.code()), "left out as a note")
	case row.mayBeTotal() && row.equalsSums(sums):
		r.note(file, number, fmt.Sprintf("the row equals the sum of the others (%d head)", sums[0]), "left out as a total")
	case len(row.faults) > 0:
		r.problems.Add(row.refuse("the row matches no area, and not all its counts can be read; correct it, or remove it if it is a note"))
	case !row.countsSomething():
		r.note(file, number, fmt.Sprintf("%q matches no area, and has no animals or farms", row.code()), "left out")
	case row.mayBeTotal():
		r.problems.Add(row.refuse(fmt.Sprintf("the row has %d head and no area code, and its figures are not the sums of the other rows (%d head); "+
			"give it a code, correct the counts, or remove it if it is a subtotal", row.values[0], sums[0])))
	default:
		r.problems.Add(row.refuse(fmt.Sprintf("no area of the boundary file has this code, so its %d head would be lost; "+
			"correct the code, or use boundaries of the census's year", row.values[0])))
	}
}

func (r *censusReader) accepts(row censusRow, area *Area, species string) bool {
	before := r.problems.Len()
	for _, fault := range row.faults {
		r.problems.Add(fault)
	}
	key := areaSpecies{area.Code, species}
	if first, twice := r.counted[key]; twice {
		r.problems.Add(row.refuse(fmt.Sprintf("this area's %s are already counted in %s, row %d; keep one row for each area and species",
			species, first.File, first.Row)))
	} else {
		r.counted[key] = row.place
	}
	if len(area.Shape) == 0 && row.countsSomething() {
		r.problems.Add(row.refuse("the boundary file has no polygon for this area, so its farms cannot be placed; " +
			"add the polygon, or add the counts to a neighbouring area"))
	}
	return r.problems.Len() == before
}

func (r *censusReader) addCounts(row censusRow, area *Area, spec *CensusSpec, figures []censusFigure) {
	add := func(c Count, value int64) {
		c.File, c.Row, c.Area, c.Species, c.Value = spec.Path, row.place.Row, area.Code, spec.Species, value
		r.counts = append(r.counts, c)
	}
	var farms int64
	for i, figure := range figures {
		add(figure.kind, row.values[i])
		if figure.kind.Measure == MeasureSizeClass {
			farms += row.values[i]
		}
	}
	if head := row.values[0]; spec.MeanHerd > 0 && head > 0 {
		farms = max(1, int64(math.Round(float64(head)/spec.MeanHerd)))
	}
	if spec.Farms == "" {
		add(Count{Measure: MeasureFarms}, farms)
	}
}

func (r *censusReader) noteUncounted(spec *CensusSpec) {
	const mostListed = 20
	var codes []string
	for _, area := range r.areas.List {
		if _, ok := r.counted[areaSpecies{area.Code, spec.Species}]; !ok {
			codes = append(codes, area.Code)
		}
	}
	if len(codes) == 0 {
		return
	}
	listed := strings.Join(codes[:min(len(codes), mostListed)], ", ")
	if len(codes) > mostListed {
		listed += fmt.Sprintf(" and %d more", len(codes)-mostListed)
	}
	r.note(spec.Path, 0, fmt.Sprintf("areas with no row for %s: %s", spec.Species, listed), "taken to have none")
}
