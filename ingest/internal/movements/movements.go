// Package movements reads movement certificates and monthly totals.
package movements

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/ingest/internal/input"
	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/table"
)

// maxBadCertificates keeps a wrongly named column from giving millions of messages.
const maxBadCertificates = 20

// Read reads every [[movements]] table of a project. With none, the list is empty.
// areas and register may be nil.
func Read(project input.Project, specs []Spec, areas *areajoin.Areas, register *Register) (*Certificates, []problem.Issue, error) {
	r := &certificateReader{
		areas: areas, areaHoldings: map[string]int32{}, species: newWordList(), purposes: newWordList(),
		totals:    problem.Tally{What: "rows of totals", Action: "skipped the row"},
		empty:     problem.Tally{What: "movements with no animals", Action: "dropped the movement"},
		unusable:  problem.Tally{What: "rows that cannot be used", Action: "dropped the movement, as bad_rows says"},
		unmatched: problem.Tally{What: "movements that match no area", Action: "dropped the movement"},
	}
	for _, ids := range []*idList{&r.vehicles, &r.owners, &r.drivers} {
		ids.index("")
	}
	var problems []error
	for i := range specs {
		spec := &specs[i]
		problems = append(problems, r.readTable(project.Resolve(spec.Path), spec))
	}
	if err := errors.Join(problems...); err != nil {
		return nil, nil, err
	}
	r.issues = slices.Concat(r.issues, r.totals.Issues(), r.empty.Issues(), r.unmatched.Issues(), r.unusable.Issues())
	r.matchIDs(register)
	kinds, err := r.findKinds(register)
	if err != nil {
		return nil, nil, err
	}
	if err := r.checkPeriod(); err != nil {
		return nil, nil, err
	}
	r.settleRepeats()
	return &Certificates{
		List: r.list, Holdings: r.holdings.names, Kinds: kinds, Files: r.files.names, Owners: r.owners.names,
		Drivers: r.drivers.names, Species: r.species.names, Purposes: r.purposes.names, Vehicles: r.vehicles.names,
	}, r.issues, nil
}

// A certificateReader gathers the rows of all tables.
type certificateReader struct {
	areas  *areajoin.Areas
	list   []Certificate
	tables []*movementTable
	issues []problem.Issue

	holdings, vehicles, owners, drivers, files idList
	species, purposes                          wordList
	areaHoldings                               map[string]int32 // by code
	totals, empty, unmatched, unusable         problem.Tally
}

// A movementTable is one table being read.
type movementTable struct {
	*certificateReader
	spec       *Spec
	rows       *table.Table
	columns    certificateColumns
	file       uint16
	first, end int // its part of the list

	unnumbered   []movementEnd // the two ends of each of the last certificates
	calendar     dayReader
	marks        []drawnMark
	areaEnds     *areaEnds
	speciesNames map[string]string // by folded spelling
	speciesOf    map[string]uint16 // by spelling
	uses         []purposeUse      // by purpose
}

type certificateColumns struct {
	origin, destination, originParent, destinationParent table.Column
	date, month, year, shipments                         table.Column
	animals, species, purpose, vehicle, owner, driver    table.Column
}

func findCertificateColumns(t *table.Table, spec *Spec) (certificateColumns, error) {
	var problems []error
	find := func(name string) table.Column {
		column, err := t.Column(name)
		problems = append(problems, err)
		return column
	}
	columns := certificateColumns{
		origin: find(spec.Origin), destination: find(spec.Destination),
		originParent: find(spec.OriginParent), destinationParent: find(spec.DestinationParent),
		date: find(spec.Date), month: find(spec.Month), year: find(spec.Year), shipments: find(spec.Shipments),
		animals: find(spec.Animals), species: find(spec.Species), purpose: find(spec.Purpose),
		vehicle: find(spec.Vehicle), owner: find(spec.Owner), driver: find(spec.Driver),
	}
	return columns, errors.Join(problems...)
}

func (r *certificateReader) readTable(path string, spec *Spec) error {
	ends, err := newAreaEnds(r.areas, spec)
	if err = errors.Join(spec.Check(), err); err != nil {
		return &problem.Problem{File: spec.Path, Message: err.Error()}
	}
	rows, err := table.Open(path, spec.Options(spec.Path, spec.Origin, spec.Destination, spec.Date, spec.Month))
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()
	t := &movementTable{
		certificateReader: r, spec: spec, rows: rows, file: uint16(r.files.index(spec.Path)), first: len(r.list),
		calendar: newDayReader(spec.StartDate), areaEnds: ends, speciesNames: spellingsOf(spec.SpeciesNames), speciesOf: map[string]uint16{},
	}
	if t.columns, err = findCertificateColumns(rows, spec); err != nil {
		return err
	}
	t.findMarks()
	r.reserve(countLines(path))
	if err := t.readRows(); err != nil {
		return t.unmatchedProblem(path, err)
	}
	t.end, r.tables = len(r.list), append(r.tables, t)
	if t.first == t.end {
		return &problem.Problem{File: spec.Path, Sheet: rows.Sheet(), Message: "the table has no movements: check the keys path and sheet, or remove its [[movements]] block"}
	}
	r.issues = slices.Concat(r.issues, rows.Issues(), t.calendar.issues(spec.Path), ends.repairs(spec.Path))
	t.notePurposes()
	t.noteMarks()
	if spec.Animals == "" {
		t.note("no column of animals is named", "counted each row as one animal")
	}
	return nil
}

// reserve makes room once: growing a list of millions costs as much as parsing it.
func (r *certificateReader) reserve(rows int) {
	if cap(r.list)-len(r.list) < rows {
		r.list = append(make([]Certificate, 0, len(r.list)+rows), r.list...)
	}
}

// countLines estimates the rows of a text file. For other files, and on errors, it is merely too low.
func countLines(path string) (lines int) {
	file, err := os.Open(path)
	if err != nil {
		return 0
	}
	defer func() { _ = file.Close() }()
	const shortestRowBytes = 6
	for block := make([]byte, 1<<16); err == nil; {
		var n int
		n, err = file.Read(block)
		lines += min(bytes.Count(block[:n], []byte{'\n'}), n/shortestRowBytes)
	}
	return lines
}

func (t *movementTable) readRows() error {
	var problems []error
	for t.rows.Next() {
		switch err := t.readRow(); {
		case err == nil:
		case t.spec.BadRows == "drop":
			t.dropUnusable(err)
		default:
			if len(problems) == maxBadCertificates {
				problems = append(problems, t.rows.Problem(table.NoColumn, "stopped reading here"))
				return errors.Join(append(problems, t.adviseDropping())...)
			}
			problems = append(problems, err)
		}
	}
	if problems != nil {
		problems = append(problems, t.adviseDropping())
	}
	t.numberEnds()
	return errors.Join(append(problems, t.rows.Err())...)
}

func (t *movementTable) adviseDropping() error {
	return &problem.Problem{
		File: t.spec.Path, Message: `to leave out the rows that cannot be used, set bad_rows = "drop" in [[movements]]`,
	}
}

func (t *movementTable) dropUnusable(why error) {
	head, err := t.countIn(t.columns.animals, "animals")
	if err != nil {
		head = 0
	}
	t.unusable.Add(t.spec.Path, t.rows.Row(), head, func() string {
		return fmt.Sprintf("a row of %d head cannot be used: %s", head, strings.ReplaceAll(why.Error(), "\n", "; "))
	})
}

func (t *movementTable) note(found, action string) {
	t.issues = append(t.issues, problem.Issue{File: t.spec.Path, Problem: found, Action: action})
}
