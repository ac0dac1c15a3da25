package table

import (
	"regexp"
	"strings"
)

var (
	// Eurostat packs a series' dimensions into the first column: freq,unit,geo\TIME_PERIOD.
	eurostatHeader = regexp.MustCompile(`^(\w+(?:,\w+)*\\\w+) *\t`)
	flaggedFigure  = regexp.MustCompile(`^\s*(:|-?[\d.]+) *[a-zA-Z@|][a-zA-Z@| ]*$`)
)

// eurostat gives each dimension of a Eurostat TSV a column, and takes the flags off its figures.
type eurostat struct {
	*delimited
	dimensions int
	cells      []string
	flagged    bool
}

func (e *eurostat) read() ([]string, int, error) {
	cells, row, err := e.delimited.read()
	if err != nil || !hasText(cells) {
		return cells, row, err
	}
	packed, _, _ := strings.Cut(cells[0], `\`)
	e.cells = append(e.cells[:0], strings.Split(packed, ",")...)
	if e.dimensions == 0 {
		e.dimensions = len(e.cells)
		return append(e.cells, cells[1:]...), row, nil
	}
	if len(e.cells) != e.dimensions {
		return nil, 0, e.table.problemAt(row, "the row's first cell does not have a code for each dimension in the header"+orLastRow)
	}
	for _, figure := range cells[1:] {
		if figure = strings.TrimSpace(figure); figure != "" && figure[len(figure)-1] > ':' {
			if m := flaggedFigure.FindStringSubmatch(figure); m != nil {
				if figure = m[1]; !e.flagged {
					e.flagged = true
					e.table.note(row, "some figures carry Eurostat's flags, such as p for provisional", "read them without the flags")
				}
			}
		}
		e.cells = append(e.cells, figure)
	}
	return e.cells, row, nil
}

func (e *eurostat) pointIsDecimal(int, Column) bool { return true }
