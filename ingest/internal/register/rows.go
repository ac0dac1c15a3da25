package register

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/table"
)

type registerReader struct {
	Register
	spec           *Spec
	rows           registerRows
	columns        registerColumns
	areas          registerAreas
	typeIndex      map[string]uint16
	speciesKeys    string
	blankCounts    int
	issues         []problem.Issue
	problems       *faults
	assumedCounts  int
	unsignedAngles int
	states         stateEvidence
	guesses        []string // as keys of [register]
	isHerdFile     bool     // NAADSM's own, whose columns and codes are no guess
	headerProblems problem.List
}

// readRegisterRows adds the faults of rows to problems and keeps those rows, so that later checks see them too.
func readRegisterRows(
	path string, spec *Spec, areas *areajoin.Areas, problems *faults, isHerdFile bool,
) (*Register, []problem.Issue, error) {
	rows, err := openRegister(path, spec)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = rows.Close() }()
	r := &registerReader{spec: spec, rows: rows, problems: problems, typeIndex: map[string]uint16{}, isHerdFile: isHerdFile}
	if r.findColumns(); r.headerProblems.Len() > 0 {
		return nil, nil, r.headerProblems.Err()
	}
	if areas != nil && r.columns.area != table.NoColumn {
		r.areas = newRegisterAreas(areas)
	}
	r.TypesFromHerds = r.columns.farmType == table.NoColumn && r.Species != nil
	for rows.Next() {
		if r.isTotalRow() {
			r.issues = append(r.issues, problem.Issue{File: spec.Path, Row: rows.Row(), Problem: "a row of totals, not a farm", Action: "left out"})
			continue
		}
		r.readFarm()
	}
	if err := errors.Join(rows.Err(), r.settlePlaces()); err != nil {
		return nil, nil, err
	}
	if len(r.IDs) == 0 {
		return nil, nil, &problem.Problem{File: spec.Path, Message: "the file lists no farm"}
	}
	r.numberUnnamed()
	r.settleStates()
	r.recordHead()
	r.recordGuesses()
	r.recordAssumptions()
	register := r.Register // a copy, so that the file's buffers can go
	return &register, slices.Concat(rows.Issues(), r.issues), nil
}

func (r *registerReader) refuse(c table.Column, message string) {
	r.problems.Add(r.rows.Problem(c, message))
}

func (r *registerReader) record(what, action string) {
	r.issues = append(r.issues, problem.Issue{File: r.spec.Path, Problem: what, Action: action})
}

// isTotalRow spares a farm that is called Total, which has a type and a place.
func (r *registerReader) isTotalRow() bool {
	lacks := func(c table.Column) bool { return c != table.NoColumn && r.rows.Text(c) == "" }
	return (lacks(r.columns.lat) || lacks(r.columns.farmType)) &&
		slices.Contains([]string{"total", "totals", "totales", "totais", "subtotal", "total general", "total geral"}, table.Fold(r.rows.Text(0)))
}

func (r *registerReader) readFarm() {
	farm, herdsBefore, problemsBefore := int32(len(r.IDs)), len(r.Herds), r.problems.Len()
	r.problems.farm = int(farm)
	animals := r.readHead(farm)
	r.readState(farm, animals == 0 && r.problems.Len() == problemsBefore)
	r.IDs, r.Rows = append(r.IDs, strings.Clone(r.rows.Text(r.columns.id))), append(r.Rows, int32(r.rows.Row()))
	r.Animals, r.LonLat = append(r.Animals, animals), append(r.LonLat, r.place())
	r.Type = append(r.Type, r.typeNamed(r.typeName(r.Herds[herdsBefore:])))
	if r.columns.synthetic != table.NoColumn {
		r.Synthetic = append(r.Synthetic, r.readSynthetic())
	}
	if r.areas != nil {
		r.Area = append(r.Area, r.readArea())
	}
}

func (r *registerReader) typeName(herds []Herd) string {
	switch {
	case r.columns.farmType != table.NoColumn:
		return r.rows.Text(r.columns.farmType)
	case r.Species == nil:
		return "livestock"
	case len(herds) == 0:
		return "empty"
	case len(herds) == 1:
		return r.Species[herds[0].Species]
	}
	return "mixed"
}

// typeNamed gives one index to names that differ only in case, accents or spaces.
func (r *registerReader) typeNamed(name string) uint16 {
	const mostTypes = 1000
	if index, known := r.typeIndex[name]; known {
		return index
	}
	name = strings.Clone(name)
	i := slices.IndexFunc(r.Types, func(known string) bool { return table.Fold(known) == table.Fold(name) })
	switch {
	case name == "":
		r.refuse(r.columns.farmType, `the farm has no production type; name another column with the key type, or set type = ""`)
		return 0
	case i >= 0:
		r.issues = append(r.issues, problem.Issue{
			File: r.spec.Path, Row: r.rows.Row(), Problem: fmt.Sprintf("the production type %q is also spelt otherwise", name),
			Action: fmt.Sprintf("read as %q", r.Types[i]),
		})
	case len(r.Types) == mostTypes:
		r.refuse(r.columns.farmType, fmt.Sprintf("a register may have %d production types; name the right column with the key type", mostTypes))
		return 0
	default:
		i, r.Types = len(r.Types), append(r.Types, name)
	}
	r.typeIndex[name] = uint16(i)
	return uint16(i)
}

func (r *registerReader) readSynthetic() bool {
	switch table.Fold(r.rows.Text(r.columns.synthetic)) {
	case "true", "t", "1", "yes", "y", "si", "sim", "verdadero", "verdadeiro":
		return true
	case "", "false", "f", "0", "no", "n", "nao", "falso":
	default:
		r.refuse(r.columns.synthetic, `this is neither true nor false; set synthetic = "" if the column does not mark made-up farms`)
	}
	return false
}

func (r *registerReader) readArea() int32 {
	text := r.rows.Text(r.columns.area)
	if text == "" {
		return -1
	}
	switch found := r.areas.find(text); len(found) {
	case 0:
		r.refuse(r.columns.area, "no area of the boundaries has this code or name; without the key area, coordinates decide")
	case 1:
		return found[0]
	default:
		r.refuse(r.columns.area, "several areas go by this name; name a column of codes with the key area")
	}
	return -1
}

// numberUnnamed names farms by their place in the file, clear of the ids that other farms have.
func (r *registerReader) numberUnnamed() {
	if !slices.Contains(r.IDs, "") {
		return
	}
	// Beside real ids, a bare number could be taken for a farm of the movement certificates.
	prefix := ""
	if r.columns.id != table.NoColumn {
		prefix = "unnamed-"
	}
	for prefix != "" && slices.ContainsFunc(r.IDs, func(id string) bool { return strings.HasPrefix(id, prefix) }) {
		prefix += "-"
	}
	unnamed := 0
	for i, id := range r.IDs {
		if id == "" {
			r.IDs[i] = prefix + strconv.Itoa(i+1)
			unnamed++
		}
	}
	r.record(fmt.Sprintf("farms without an id: %d", unnamed), fmt.Sprintf("named by their place in the file, the first farm being %s1", prefix))
}

func (r *registerReader) recordAssumptions() {
	if r.unsignedAngles > 0 {
		r.record(fmt.Sprintf("%d angles in degrees and minutes have no sign and no N, S, E or W", r.unsignedAngles),
			"ASSUMED to be north or east")
	}
	if r.blankCounts > 0 {
		r.record(fmt.Sprintf("empty cells in the columns of species: %d", r.blankCounts), "read as no animals")
	}
	if r.columns.farmType == table.NoColumn && r.Species == nil {
		r.record("no column of production types was found", `every farm is of the type "livestock"; the key type names a column`)
	}
	empty := 0
	for _, animals := range r.Animals {
		if animals == 0 {
			empty++
		}
	}
	if empty > 0 {
		r.record(fmt.Sprintf("farms without animals: %d", empty), "kept, with 0 animals")
	}
}
