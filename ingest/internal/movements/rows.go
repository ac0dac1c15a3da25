package movements

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/internal/table"
)

// unnamedSlaughterhouse receives the slaughter shipments that give no destination.
const unnamedSlaughterhouse = "slaughter (unnamed)"

func (t *movementTable) readRow() error {
	rows, columns := t.rows, &t.columns
	if t.isTotal() {
		t.totals.Add(t.spec.Path, rows.Row(), 0, func() string { return "the row is a total" })
		return nil
	}
	c := Certificate{Row: int32(rows.Row()), File: t.file, Shipments: 1}
	var purposeErr, speciesErr, animalsErr error
	if c.Purpose, purposeErr = t.purposes.index(rows.Text(columns.purpose), rows, columns.purpose); purposeErr != nil {
		return purposeErr
	}
	use := t.useOf(c.Purpose)
	use.rows++
	c.Animals, animalsErr = t.countIn(columns.animals, "animals")
	use.head += int64(c.Animals)
	if use.meaning == notAMovement {
		return nil
	}
	if animalsErr == nil && c.Animals == 0 {
		t.empty.Add(t.spec.Path, rows.Row(), 0, func() string { return "the movement has no animals" })
		return nil
	}
	toSlaughter := use.meaning == forSlaughter
	from, fromErr := t.place(columns.origin, columns.originParent, t.spec.fromAreas(), false)
	to, toErr := t.place(columns.destination, columns.destinationParent, t.spec.toAreas(), toSlaughter)
	c.Species, speciesErr = t.readSpecies()
	if err := errors.Join(fromErr, toErr, t.readPeriod(&c), animalsErr, speciesErr); err != nil {
		return err
	}
	if from.unmatched || to.unmatched {
		t.gatherUnmatched(from, to, c.Animals)
		t.unmatched.Add(t.spec.Path, rows.Row(), c.Animals, func() string {
			return fmt.Sprintf("%d head go from %q to %q, which are not both areas", c.Animals, from.name, to.name)
		})
		return nil
	}
	c.Vehicle, c.Owner, c.Driver = t.idIn(&t.vehicles, columns.vehicle), t.idIn(&t.owners, columns.owner), t.idIn(&t.drivers, columns.driver)
	t.countMarks()
	if len(t.list) == cap(t.list) {
		t.list = slices.Grow(t.list, len(t.list)/2) // fewer copies than append makes
	}
	t.list, t.unnumbered = append(t.list, c), append(t.unnumbered, from, to)
	if len(t.unnumbered) == lookupBatch {
		t.numberEnds()
	}
	return nil
}

// numberEnds gives the last certificates their holdings.
func (t *movementTable) numberEnds() {
	t.holdings.fetch(len(t.unnumbered), func(i int) string { return t.unnumbered[i].name })
	last := t.list[len(t.list)-len(t.unnumbered)/2:]
	for i := range last {
		last[i].Origin, last[i].Destination = t.holding(t.unnumbered[2*i]), t.holding(t.unnumbered[2*i+1])
	}
	t.unnumbered = t.unnumbered[:0]
}

// isTotal spares a farm that is called Total, which has a partner.
func (t *movementTable) isTotal() bool {
	rows, columns := t.rows, &t.columns
	if t.spec.Month != "" && (rows.IsTotal(columns.origin) || rows.IsTotal(columns.destination) || rows.IsTotal(columns.month)) {
		return true
	}
	return (rows.Text(columns.origin) == "" || rows.Text(columns.destination) == "") && rows.IsTotal(0)
}

// A movementEnd is a holding's id or an area's code.
type movementEnd struct {
	name              string
	isArea, unmatched bool
}

func (t *movementTable) place(column, parent table.Column, isArea, toSlaughter bool) (movementEnd, error) {
	name := t.rows.Text(column)
	switch {
	case name == "" && toSlaughter:
		return movementEnd{name: unnamedSlaughterhouse}, nil
	case name == "":
		return movementEnd{}, t.rows.Problem(column, "the holding is missing: check the keys origin and destination")
	case !isArea:
		return movementEnd{name: name}, nil
	}
	found := t.areaEnds.find(areajoin.Label{Area: name, Parent: t.rows.Text(parent)})
	switch {
	case found.fault != "":
		return movementEnd{}, t.rows.Problem(column, found.fault)
	case found.code == "":
		return movementEnd{name: name, unmatched: true}, nil
	case toSlaughter:
		return movementEnd{name: "slaughter in " + found.code}, nil
	}
	return movementEnd{name: found.code, isArea: true}, nil
}

func (t *movementTable) holding(end movementEnd) int32 {
	if !end.isArea {
		return t.holdings.index(end.name)
	}
	i, found := t.areaHoldings[end.name]
	if !found {
		i = t.holdings.addUnlisted(end.name)
		t.areaHoldings[end.name] = i
	}
	return i
}

func (t *movementTable) idIn(ids *idList, column table.Column) int32 {
	if column == table.NoColumn {
		return 0
	}
	return ids.index(t.rows.Text(column))
}

func (t *movementTable) countIn(column table.Column, what string) (int32, error) {
	switch {
	case column == table.NoColumn:
		return 1, nil
	case t.spec.Month != "" && t.rows.Mark(column) == table.Zero:
		return 0, nil
	}
	count := t.rows.Count
	if column == t.columns.shipments {
		count = t.rows.UnscaledCount // scale is for head
	}
	n, err := count(column)
	if err == nil && n > math.MaxInt32 {
		return 0, t.rows.Problem(column, "too many "+what+" for one row: check the key "+what)
	}
	return int32(n), err
}

func (t *movementTable) readPeriod(c *Certificate) (err error) {
	if t.spec.Month == "" {
		c.Day, err = t.calendar.read(t.rows, t.columns.date)
		return err
	}
	first, err := t.rows.Month(t.columns.month, t.columns.year)
	c.Day, c.MoreDays, c.Shipments = epochDay(first), uint8(first.AddDate(0, 1, -1).Day()-1), 0
	if err != nil || t.columns.shipments == table.NoColumn {
		return err
	}
	c.Shipments, err = t.countIn(t.columns.shipments, "shipments")
	if err == nil && c.Animals > 0 && (c.Shipments == 0 || c.Shipments > c.Animals) {
		return t.rows.Problem(t.columns.shipments, fmt.Sprintf("%d head cannot make this many shipments: check the keys animals and shipments", c.Animals))
	}
	return err
}

func (t *movementTable) readSpecies() (uint16, error) {
	text := t.rows.Text(t.columns.species)
	if i, found := t.speciesOf[text]; found {
		return i, nil
	}
	i, err := t.species.index(cmp.Or(t.speciesNames[table.Fold(text)], text), t.rows, t.columns.species)
	if err == nil {
		t.speciesOf[strings.Clone(text)] = i
	}
	return i, err
}

// spellingsOf maps each folded spelling to its name.
func spellingsOf(names map[string][]string) map[string]string {
	nameOf := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(names)) {
		for _, spelling := range names[name] {
			nameOf[table.Fold(spelling)] = name
		}
	}
	return nameOf
}
