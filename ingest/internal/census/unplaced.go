package census

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/ingest/internal/input"
	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/words"
)

// unplaced gathers what a table's rows could not give to areas, so that each kind is told once.
type unplaced struct {
	head      map[string]int64 // by species, of all rows but totals
	placed    map[int]bool     // row numbers
	unmatched areajoin.Unmatched
	// noSpreading is why the unmatched rows stop the run although they were to be spread.
	noSpreading string
	hasRow      func(area int) bool // in the first species that has unmatched rows

	repeats     map[int]bool // the rows that count an area again
	firstRepeat *censusRow
	repeated    *censusRow

	setAsides map[string]*asideTally // by policy
}

type asideTally struct {
	rows    areajoin.Unmatched
	head    map[string]int64
	reasons []string
	unread  int
}

func sumOfHead(bySpecies map[string]int64) (head int64) {
	for _, n := range bySpecies {
		head += n
	}
	return head
}

// hasRow tells the areas that a row of the series matches.
func (s *censusSeries) hasRow() func(area int) bool {
	matched := map[int]bool{}
	for _, row := range s.rows {
		if len(row.Areas) > 0 && !matched[row.Areas[0]] {
			for _, area := range row.Areas {
				matched[area] = true
			}
		}
	}
	return func(area int) bool { return matched[area] }
}

// findBreaks finds the rows that are followed by an empty line, a note or a header.
func (s *censusSeries) findBreaks() {
	for i := 1; i < len(s.rows); i++ {
		if row := s.rows[i]; row.afterBreak > s.rows[i-1].afterBreak {
			s.breaks = append(s.breaks, row.afterBreak)
		}
	}
}

// lastRowAdvice names the last break between two rows, where a second table may begin.
func (s *censusSeries) lastRowAdvice(above, below int) string {
	at, _ := slices.BinarySearch(s.breaks, below)
	if at == 0 || s.breaks[at-1] < above {
		return ""
	}
	return fmt.Sprintf("If a second table lies below the first, leave it out with\n    last_row = %d", s.breaks[at-1])
}

// filterAdvice reads the table again, for a column that tells the placed rows from the unwanted ones.
func (c *censusTable) filterAdvice(project input.Project, lead string, unwanted func(row int) bool) string {
	t, err := c.open(project)
	if err != nil {
		return ""
	}
	defer func() { _ = t.Close() }()
	if line := t.FilterLine(func(row int) bool { return c.placed[row] }, unwanted); line != "" {
		return lead + "\n    " + line
	}
	return ""
}

func (c *censusTable) unmatchedProblem(project input.Project, all []*censusSeries) error {
	u := &c.unmatched
	if u.Len() == 0 {
		return nil
	}
	rest := `Rows that are no area can be left out with filter or skip, and other spellings joined with aliases. ` +
		`Or set unmatched = "drop" to lose their animals`
	if c.noSpreading == "" {
		rest += `, or "spread" to share them among the other areas`
	}
	lastPlaced, firstUnmatched := 0, 0
	for _, row := range all[0].rows {
		if c.placed[row.place.Row] {
			lastPlaced = row.place.Row
		} else if firstUnmatched == 0 && u.Has(row.place.Row) {
			firstUnmatched = row.place.Row
		}
	}
	lastRow := ""
	if lastPlaced > 0 {
		lastRow = all[0].lastRowAdvice(lastPlaced, firstUnmatched)
	}
	return u.Problem(sumOfHead(c.head), c.noSpreading, u.AliasAdvice(c.joiner.NewSpeller(c.hasRow)),
		c.filterAdvice(project, "If they are of another level, or beyond the map, set", u.Has),
		u.JoinAdvice(c.joiner), lastRow, rest+".")
}

func (c *censusTable) repeatProblem(project input.Project) error {
	row, first := c.firstRepeat, c.repeated
	if row == nil {
		return nil
	}
	lines := []string{fmt.Sprintf("this area's %s are already counted in %s, row %d",
		row.series.species, first.place.File, first.place.Row)}
	if more := len(c.repeats) - 1; more > 0 {
		lines[0] += fmt.Sprintf("; the same holds for %s", words.Count(more, "other row", "other rows"))
	}
	lines[0] += "."
	if first.series == row.series {
		lines = append(lines, row.series.lastRowAdvice(first.place.Row, row.place.Row), c.filterAdvice(project,
			"To keep the first of each area's rows, set", func(row int) bool { return c.repeats[row] }))
	}
	lines = append(lines, "Each area needs one row for each species: choose among the rows with filter, skip or last_row.")
	return row.refuse("%s", strings.Join(slices.DeleteFunc(lines, func(line string) bool { return line == "" }), "\n  "))
}

// tally counts figures that are dropped or spread.
func (p *censusPlacer) tally(policy, reason string, stray strayFigures) {
	t := p.setAsides[policy]
	if t == nil {
		t = &asideTally{head: map[string]int64{}}
		p.setAsides[policy] = t
	}
	t.rows.Add(stray.row.place, stray.row.label, stray.values[0])
	t.head[p.series.species] += stray.values[0]
	if stray.row.cells[0].fault != nil {
		t.unread++
	}
	if !slices.Contains(t.reasons, reason) {
		t.reasons = append(t.reasons, reason)
	}
}

// summaries gives one issue for all that was dropped, and one for all that was spread.
func (c *censusTable) summaries(all []*censusSeries) (issues []problem.Issue) {
	for _, way := range []struct{ policy, done, action string }{
		{dropAnimals, "dropped", "left out"}, {spreadAnimals, "spread", "shared among the other areas"},
	} {
		t := c.setAsides[way.policy]
		if t == nil {
			continue
		}
		what := fmt.Sprintf("%s %s (%s) for having %s: %s", words.Count(t.rows.Len(), "row", "rows"), way.done,
			problem.HeadAndShare(t.rows.Head, sumOfHead(c.head)), strings.Join(t.reasons, " or "), t.rows.Examples())
		for _, s := range all {
			if len(all) > 1 && t.head[s.species] > 0 {
				what += fmt.Sprintf("; %s: %s", s.species, problem.HeadAndShare(t.head[s.species], c.head[s.species]))
			}
		}
		if t.unread > 0 {
			what += fmt.Sprintf("; the sum lacks %s that the table does not give", words.Count(t.unread, "count", "counts"))
		}
		issues = append(issues, problem.Issue{File: c.spec.Path, Problem: what, Action: way.action})
	}
	return issues
}
