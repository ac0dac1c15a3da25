package census

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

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
	steps            []int64 // to which each figure was rounded; 0 where it is exact
	breaks           []int   // the rows after which another table may begin
}

type censusRow struct {
	place      problem.Problem // the area cell
	label      areajoin.Label
	category   string // in a long table
	indent     int
	cells      []censusCell
	blank      bool  // no cell holds anything
	saysTotal  bool  // by its label, or by having none
	afterBreak int   // the last row before the latest break above it
	conflict   error // between its figures
	series     *censusSeries

	areajoin.Match
	leftOut   bool // a total, or a part of another row
	likeTotal bool // it may be either, but that is not sure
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

func (r *censusRow) faults() error {
	err := r.conflict
	for _, cell := range r.cells {
		if cell.fault != nil {
			err = errors.Join(err, cell.fault)
		}
	}
	return err
}

var censusTotalLabel = regexp.MustCompile(`\b(sub)?tota(l|les|ls|is|ux)\b|^(all|todos|todas|nacional|national)$`)

func saysTotal(label string) bool {
	const longestWholeLabel = len("nacional")
	label = table.Fold(label)
	return (len(label) <= longestWholeLabel || strings.Contains(label, "tota")) && censusTotalLabel.MatchString(label)
}

func (c *censusTable) open(project input.Project) (*areajoin.Rows, error) {
	figures, _ := c.spec.figures() // Check has read them
	want := []string{c.spec.SpeciesColumn, c.spec.CategoryColumn}
	for _, figure := range figures {
		want = append(want, figure.columns...)
	}
	for _, species := range slices.Sorted(maps.Keys(c.spec.SpeciesColumns)) {
		want = append(want, c.spec.SpeciesColumns[species])
	}
	return areajoin.OpenRows(project, c.spec.Path, c.spec.Format, &c.spec.Keys, want)
}

// readSeries returns the table's species in the order of their names.
func (c *censusTable) readSeries(project input.Project) ([]*censusSeries, error) {
	spec := c.spec
	figures, _ := spec.figures() // Check has read them
	wide := slices.Sorted(maps.Keys(spec.SpeciesColumns))
	var kinds []Count
	for _, figure := range figures {
		kinds = append(kinds, figure.kind)
	}
	t, err := c.open(project)
	if err != nil {
		return nil, err
	}
	defer func() { _ = t.Close() }()
	c.nextColumnAdvice = fmt.Sprintf(`if its header is merged, the areas may be in the next one: set area = %q`,
		(t.Columns[spec.Area] + 1).Letter())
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
				Message: fmt.Sprintf("no row has the species %q; check species_names", spec.SpeciesNames[species])})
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
		c.problems.Add(t.Problem(t.Columns[c.spec.SpeciesColumn], "the row has counts but no species; leave it out with filter, skip or last_row"))
	case len(c.spec.SpeciesNames) > 0:
		c.note(0, fmt.Sprintf("species %q is not in species_names", written), "left out")
	default:
		return written
	}
	return ""
}

func (c *censusTable) readRow(t *areajoin.Rows, figures []censusFigure) *censusRow {
	row := &censusRow{place: t.Place(), label: t.AreaLabel(), category: t.Name(c.spec.CategoryColumn), blank: true}
	row.indent, row.afterBreak = t.Indent(t.Columns[c.spec.Area]), t.AfterBreak
	row.saysTotal = row.label.Area == "" || saysTotal(row.label.Area)
	for _, figure := range figures {
		var cell censusCell
		misread := false
		for _, name := range figure.columns {
			n, err := c.readCount(t, name, figure.kind.Measure)
			cell.value, row.blank = cell.value+n, row.blank && t.Cell(name) == ""
			if err != nil && slices.Contains(c.spec.ZeroMarks, t.Cell(name)) && !isErrorCell(t, name) {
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

// isErrorCell tells a failed formula, which has no text, from an empty cell, which may mean none.
func isErrorCell(t *areajoin.Rows, name string) bool {
	return t.Mark(t.Columns[name]) == table.Withheld && t.Cell(name) == ""
}

func (c *censusTable) readCount(t *areajoin.Rows, name string, measure Measure) (int64, error) {
	column := t.Columns[name]
	if isErrorCell(t, name) {
		return 0, t.Problem(column, "this is not a number but a spreadsheet's error, and no total covers it; "+
			"leave the area out with skip")
	}
	if t.Mark(column) != table.NoMark {
		return 0, t.Problem(column, "the count is not given, and no total covers it; if this means none, set zero_marks = "+
			areajoin.QuoteList(append(slices.Clone(c.spec.ZeroMarks), t.Cell(name)))+"; or leave the area out with skip")
	}
	scale := c.spec.FarmsScale
	if !measure.countsFarms() || scale == 0 || scale == c.spec.Scale {
		return t.Count(column)
	}
	if n, err := t.Number(column); scale > 1 && err == nil && n >= 0 && n*scale <= math.MaxInt32 {
		return int64(math.Round(n * scale)), nil
	}
	return t.UnscaledCount(column)
}

// hasLabels is false where rows have counts but no label, and at most their total has one.
func (s *censusSeries) hasLabels() bool {
	return slices.ContainsFunc(s.rows, func(row *censusRow) bool { return !row.blank && !row.saysTotal }) ||
		!slices.ContainsFunc(s.rows, func(row *censusRow) bool { return !row.blank && row.label.Area == "" })
}
