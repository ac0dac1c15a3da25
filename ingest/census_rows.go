package ingest

import (
	"errors"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/table"
)

// A censusRow is one row of a census, before it is joined to an area.
type censusRow struct {
	// place is the row's area cell: its Row, and its code as Value.
	place  Problem
	values []int64 // one for each figure
	filled []bool  // whether the figure's cells all hold counts
	faults []error // of the cells that do not
	blank  bool    // no figure's cell holds anything
}

func (r censusRow) code() string { return r.place.Value }

func (r censusRow) refuse(message string) error {
	p := r.place
	p.Message = message
	return &p
}

func (r censusRow) countsSomething() bool {
	return slices.ContainsFunc(r.values, func(n int64) bool { return n > 0 })
}

func (r censusRow) mayBeTotal() bool {
	return r.code() == "" || strings.Contains(table.Fold(r.code()), "total")
}

// equalsSums reports whether the row's head count, and every other figure that it gives, is that of sums.
func (r censusRow) equalsSums(sums []int64) bool {
	for i, sum := range sums {
		if r.filled[i] && r.values[i] != sum {
			return false
		}
	}
	return r.filled[0]
}

func readCensusRows(path string, spec *CensusSpec, figures []censusFigure) ([]censusRow, []Issue, error) {
	want := []string{spec.Area}
	for _, figure := range figures {
		want = append(want, figure.columns...)
	}
	t, err := table.Open(path, table.Options{Name: spec.Path, Sheet: spec.Sheet, Want: want})
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = t.Close() }()
	columns := map[string]table.Column{}
	for _, name := range want {
		if columns[name], err = t.Column(name); err != nil {
			return nil, nil, err
		}
	}
	var rows []censusRow
	for t.Next() {
		row := censusRow{place: *t.Problem(columns[spec.Area], ""), blank: true}
		for _, figure := range figures {
			var sum int64
			var faults error
			for _, name := range figure.columns {
				n, err := t.Count(columns[name])
				sum, faults = sum+n, errors.Join(faults, err)
				row.blank = row.blank && t.Text(columns[name]) == ""
			}
			row.values, row.filled = append(row.values, sum), append(row.filled, faults == nil)
			if faults != nil {
				row.faults = append(row.faults, faults)
			}
		}
		rows = append(rows, row)
	}
	return rows, t.Issues(), t.Err()
}

// An areaFinder joins codes to areas.
type areaFinder struct {
	exact map[string]*Area
	// unpadded holds numeric codes without their leading zeros; nil where two areas would share one.
	unpadded map[string]*Area
}

func newAreaFinder(areas *Areas) areaFinder {
	f := areaFinder{exact: map[string]*Area{}, unpadded: map[string]*Area{}}
	for i := range areas.List {
		area := &areas.List[i]
		f.exact[area.Code] = area
		if short := strings.TrimLeft(area.Code, "0"); short != "" && strings.Trim(short, "0123456789") == "" {
			if _, shared := f.unpadded[short]; shared {
				area = nil
			}
			f.unpadded[short] = area
		}
	}
	return f
}

// find returns nil when no area has the code.
func (f areaFinder) find(code string) *Area {
	if area, ok := f.exact[code]; ok {
		return area
	}
	return f.unpadded[strings.TrimLeft(code, "0")]
}
