package census

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/ingest/internal/input"
	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/table"
)

// A censusSeries is what one table says about one species, with a row for each place.
type censusSeries struct {
	species string
	kinds   []Count // what each cell of a row counts; head comes first
	rows    []*censusRow
	// categoriesAreAll is whether the categories are known to add up to the head.
	categoriesAreAll bool
}

type censusRow struct {
	place    problem.Problem // the area cell
	label    areajoin.Label
	category string // in a long table
	indent   int
	cells    []censusCell
	blank    bool // no cell holds anything

	areajoin.Match
	leftOut bool // a total, or a part of another row
}

type censusCell struct {
	value    int64
	fault    error  // why it is not known
	withheld bool   // it is not known because the table does not give it
	mark     string // what stands in its place
}

func (r *censusRow) head() int64 { return r.cells[0].value }

func (r *censusRow) refuse(format string, args ...any) error {
	return areajoin.Refuse(r.place, fmt.Sprintf(format, args...))
}

func (r *censusRow) countsSomething() bool {
	return slices.ContainsFunc(r.cells, func(c censusCell) bool { return c.value > 0 })
}

func (r *censusRow) faults() (err error) {
	for _, cell := range r.cells {
		err = errors.Join(err, cell.fault)
	}
	return err
}

var censusTotalLabel = regexp.MustCompile(`\b(sub)?tota(l|les|ls|is|ux)\b|^(all|todos|todas|nacional|national)$`)

func saysTotal(label string) bool { return censusTotalLabel.MatchString(table.Fold(label)) }

// readSeries returns the table's species in the order of their names.
func (c *censusTable) readSeries(project input.Project) ([]*censusSeries, error) {
	spec := c.spec
	figures, _ := spec.figures() // Check has read them
	wide := slices.Sorted(maps.Keys(spec.SpeciesColumns))
	want, kinds := []string{spec.SpeciesColumn, spec.CategoryColumn}, []Count{}
	for _, figure := range figures {
		want, kinds = append(want, figure.columns...), append(kinds, figure.kind)
	}
	for _, species := range wide {
		want = append(want, spec.SpeciesColumns[species])
	}
	t, err := areajoin.OpenRows(project, spec.Path, spec.Format, &spec.Keys, want)
	if err != nil {
		return nil, err
	}
	defer func() { _ = t.Close() }()
	bySpecies := map[string]*censusSeries{}
	add := func(species string, row *censusRow) {
		key := table.Fold(species)
		if bySpecies[key] == nil {
			bySpecies[key] = &censusSeries{species: species, kinds: kinds}
		}
		bySpecies[key].rows = append(bySpecies[key].rows, row)
	}
	for t.NextKept() {
		for _, species := range wide {
			add(species, c.readRow(t, []censusFigure{{columns: []string{spec.SpeciesColumns[species]}}}))
		}
		if len(wide) == 0 {
			row := c.readRow(t, figures)
			if species := c.speciesOf(t, row); species != "" {
				add(species, row)
			}
		}
	}
	issues, err := t.Finish()
	c.issues = append(c.issues, issues...)
	for _, species := range slices.Sorted(maps.Keys(spec.SpeciesNames)) {
		if err == nil && bySpecies[table.Fold(species)] == nil {
			c.problems.Add(&problem.Problem{File: spec.Path, Column: spec.SpeciesColumn,
				Message: fmt.Sprintf("no row has the species %q; correct species_names", spec.SpeciesNames[species])})
		}
	}
	var series []*censusSeries
	for _, key := range slices.Sorted(maps.Keys(bySpecies)) {
		series = append(series, bySpecies[key])
	}
	return series, err
}

// speciesOf returns "" for a row that is not to be counted.
func (c *censusTable) speciesOf(t *areajoin.Rows, row *censusRow) string {
	if c.spec.SpeciesColumn == "" {
		return c.spec.Species
	}
	written := t.Name(c.spec.SpeciesColumn)
	for species, spelling := range c.spec.SpeciesNames {
		if table.Fold(spelling) == table.Fold(written) {
			return species
		}
	}
	switch {
	case written == "" && !row.countsSomething():
		c.note(row.place.Row, "the row has no species and no counts", "left out as a note")
	case written == "" && saysTotal(row.label.Area), saysTotal(written):
		c.note(0, "some rows add up all species", "left out as totals")
	case written == "":
		c.problems.Add(t.Problem(t.Columns[c.spec.SpeciesColumn], "the row has counts but no species; write it in every row"))
	case len(c.spec.SpeciesNames) > 0:
		c.note(0, fmt.Sprintf("species %q is not in species_names", written), "left out")
	default:
		return written
	}
	return ""
}

func (c *censusTable) readRow(t *areajoin.Rows, figures []censusFigure) *censusRow {
	row := &censusRow{place: t.Place(), label: t.AreaLabel(), category: t.Name(c.spec.CategoryColumn), blank: true}
	row.indent = t.Indent(t.Columns[c.spec.Area])
	for _, figure := range figures {
		var cell censusCell
		misread := false
		for _, name := range figure.columns {
			n, err := t.Count(t.Columns[name])
			cell.value, row.blank = cell.value+n, row.blank && t.Cell(name) == ""
			if err != nil && slices.Contains(c.spec.ZeroMarks, t.Cell(name)) {
				c.note(0, fmt.Sprintf("some counts are written %q", t.Cell(name)), "read as 0, as zero_marks says")
			} else if err != nil {
				cell.fault, cell.mark = errors.Join(cell.fault, err), t.Cell(name)
				misread = misread || t.Mark(t.Columns[name]) == table.NoMark
			}
		}
		cell.withheld = cell.fault != nil && !misread
		row.cells = append(row.cells, cell)
	}
	return row
}
