package movements

import (
	"errors"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/internal/table"
)

// unmatchedProblem reads a refused table again, to tell all its rows that match no area as one problem.
// If none does, it returns the refusal as it is.
func (t *movementTable) unmatchedProblem(path string, refusal error) error {
	ends, spec := t.areaEnds, t.spec
	if !ends.sawUnmatched || ends.drop {
		return refusal
	}
	rows, err := table.Open(path, spec.Options(spec.Path, spec.Origin, spec.Destination, spec.Date, spec.Month))
	if err != nil {
		return refusal
	}
	defer func() { _ = rows.Close() }()
	clear(ends.known)
	t.rows, t.unnumbered, t.list = rows, nil, t.list[:t.first]
	ends.drop, ends.gathered = true, &areajoin.Unmatched{}
	if err = t.readRows(); ends.gathered.Len() == 0 {
		return refusal
	}
	head := ends.gathered.Head
	for _, c := range t.list[t.first:] {
		head += int64(c.Animals)
	}
	// Any area may be meant, since an area has many rows.
	speller := ends.joiners[len(ends.joiners)-1].NewSpeller(func(int) bool { return false })
	return errors.Join(ends.gathered.Problem(head, ends.gathered.AliasAdvice(speller),
		`Other spellings can be joined with aliases. Or set unmatched = "drop" to lose these movements.`), err)
}

// gatherUnmatched counts the row's head once, though both its ends may match no area.
func (t *movementTable) gatherUnmatched(from, to movementEnd, head int32) {
	gathered := t.areaEnds.gathered
	if gathered == nil {
		return
	}
	add := func(end movementEnd, column, parent table.Column) {
		if end.unmatched {
			gathered.Add(*t.rows.Problem(column, ""), areajoin.Label{Area: end.name, Parent: t.rows.Text(parent)}, int64(head))
			head = 0
		}
	}
	add(from, t.columns.origin, t.columns.originParent)
	add(to, t.columns.destination, t.columns.destinationParent)
}
