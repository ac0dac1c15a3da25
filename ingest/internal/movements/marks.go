package movements

import (
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/table"
	"github.com/hato-epi/hato/internal/words"
)

// A drawnMark is a column by which Hato's own movements view marks shipments that no certificate records as they stand.
type drawnMark struct {
	name, meaning string
	column        table.Column
	rows          int
}

func (t *movementTable) findMarks() {
	for _, mark := range []drawnMark{
		{name: "generated", meaning: "made by a gravity model, not recorded"},
		{name: "assigned", meaning: "recorded between areas, with farms that are drawn, not known"},
	} {
		if i := slices.Index(t.rows.Header(), mark.name); i >= 0 {
			mark.column = table.Column(i)
			t.marks = append(t.marks, mark)
		}
	}
}

func (t *movementTable) countMarks() {
	for i := range t.marks {
		if strings.EqualFold(t.rows.Text(t.marks[i].column), "true") {
			t.marks[i].rows++
		}
	}
}

func (t *movementTable) noteMarks() {
	for _, mark := range t.marks {
		if mark.rows > 0 {
			t.note(words.Count(mark.rows, "shipment is", "shipments are")+" marked as "+mark.name, "ASSUMED to be "+mark.meaning)
		}
	}
}
