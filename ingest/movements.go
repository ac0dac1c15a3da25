package ingest

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/table"
)

// maxBadCertificates keeps a wrongly named column from giving millions of messages.
const maxBadCertificates = 20

// ReadCertificates reads every [[movements]] table of a project. With none, the list is empty.
func ReadCertificates(project *Project) (*Certificates, []Issue, error) {
	var r certificateReader
	r.species.fold = true
	for _, names := range []*nameList{&r.species, &r.purposes, &r.vehicles} {
		names.index("")
	}
	var problems []error
	for i := range project.Movements {
		spec := &project.Movements[i]
		problems = append(problems, r.readTable(project.Resolve(spec.Path), spec))
	}
	if err := errors.Join(problems...); err != nil {
		return nil, nil, err
	}
	return &Certificates{
		List: r.list, Holdings: r.holdings.names, Files: r.files.names,
		Species: r.species.names, Purposes: r.purposes.names, Vehicles: r.vehicles.names,
	}, r.issues, nil
}

type certificateReader struct {
	list                                         []Certificate
	issues                                       []Issue
	holdings, species, purposes, vehicles, files nameList
}

type certificateColumns struct {
	origin, destination, date, animals, species, purpose, vehicle table.Column
}

func findCertificateColumns(t *table.Table, spec *MovementsSpec) (certificateColumns, error) {
	var problems []error
	find := func(name string) table.Column {
		column, err := t.Column(name)
		problems = append(problems, err)
		return column
	}
	columns := certificateColumns{
		origin: find(spec.Origin), destination: find(spec.Destination), date: find(spec.Date), animals: find(spec.Animals),
		species: find(spec.Species), purpose: find(spec.Purpose), vehicle: find(spec.Vehicle),
	}
	return columns, errors.Join(problems...)
}

func (r *certificateReader) readTable(path string, spec *MovementsSpec) error {
	if err := spec.Check(); err != nil {
		return &Problem{File: spec.Path, Message: err.Error()}
	}
	t, err := table.Open(path, spec.options(spec.Path, spec.Origin, spec.Destination, spec.Date))
	if err != nil {
		return err
	}
	defer func() { _ = t.Close() }()
	columns, err := findCertificateColumns(t, spec)
	if err != nil {
		return err
	}
	file, before := uint16(r.files.index(spec.Path)), len(r.list)
	var problems []error
	for t.Next() {
		if err := r.readRow(t, columns, file); err != nil {
			if len(problems) == maxBadCertificates {
				problems = append(problems, t.Problem(table.NoColumn, "stopped reading here: mend the rows above, and any others like them"))
				break
			}
			problems = append(problems, err)
		}
	}
	if err := errors.Join(append(problems, t.Err())...); err != nil {
		return err
	}
	if len(r.list) == before {
		return &Problem{File: spec.Path, Sheet: t.Sheet(), Message: "the table has no movements: check the file, or remove its [[movements]] block"}
	}
	r.issues = append(r.issues, t.Issues()...)
	if spec.Animals == "" {
		r.issues = append(r.issues, Issue{File: spec.Path, Problem: "no column of animals is named", Action: "counted each row as one animal"})
	}
	return nil
}

func (r *certificateReader) readRow(t *table.Table, columns certificateColumns, file uint16) error {
	if (t.Text(columns.origin) == "" || t.Text(columns.destination) == "") && t.IsTotal(0) {
		r.issues = append(r.issues, Issue{File: r.files.names[file], Row: t.Row(), Problem: "the row is a total", Action: "skipped the row"})
		return nil
	}
	var problems []error
	for _, end := range [2]table.Column{columns.origin, columns.destination} {
		if t.Text(end) == "" {
			problems = append(problems, t.Problem(end, "the holding is missing: give its id, or remove the row"))
		}
	}
	date, dateErr := t.Date(columns.date)
	animals, animalsErr := animalsMoved(t, columns.animals)
	if err := errors.Join(append(problems, dateErr, animalsErr)...); err != nil {
		return err
	}
	if animals == 0 {
		r.issues = append(r.issues, Issue{File: r.files.names[file], Row: t.Row(), Problem: "the movement has no animals", Action: "dropped the movement"})
		return nil
	}
	species, speciesErr := r.species.shortIndex(t, columns.species)
	purpose, purposeErr := r.purposes.shortIndex(t, columns.purpose)
	if len(r.list) == cap(r.list) {
		r.list = slices.Grow(r.list, len(r.list)/2) // fewer copies than append makes
	}
	r.list = append(r.list, Certificate{
		Day: int32(date.Unix() / 86400), Animals: animals, Row: int32(t.Row()), File: file,
		Origin: r.holdings.index(t.Text(columns.origin)), Destination: r.holdings.index(t.Text(columns.destination)),
		Species: species, Purpose: purpose, Vehicle: r.vehicles.index(t.Text(columns.vehicle)),
	})
	return errors.Join(speciesErr, purposeErr)
}

func animalsMoved(t *table.Table, column table.Column) (int32, error) {
	if column == table.NoColumn {
		return 1, nil
	}
	animals, err := t.Count(column)
	if err == nil && animals > math.MaxInt32 {
		return 0, t.Problem(column, "too many animals for one movement: check that this column holds head counts")
	}
	return int32(animals), err
}

// A nameList numbers names in the order that they are met.
type nameList struct {
	names   []string
	indexOf map[string]int32
	fold    bool // names that differ only in case or accents are one, spelled as first met
}

func (l *nameList) index(name string) int32 {
	if i, found := l.indexOf[name]; found {
		return i
	}
	if l.indexOf == nil {
		l.indexOf = map[string]int32{}
	}
	name = strings.Clone(name)
	key := name
	if l.fold {
		key = table.Fold(name)
	}
	i, found := l.indexOf[key]
	if !found {
		i, l.names = int32(len(l.names)), append(l.names, name)
	}
	l.indexOf[name], l.indexOf[key] = i, i
	return i
}

func (l *nameList) shortIndex(t *table.Table, column table.Column) (uint16, error) {
	i := l.index(t.Text(column))
	if i > math.MaxUint16 {
		return 0, t.Problem(column, fmt.Sprintf("the column has more than %d different values: check that it is the right one", math.MaxUint16))
	}
	return uint16(i), nil
}
