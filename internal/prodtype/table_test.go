package prodtype

import (
	"slices"
	"strings"
	"testing"
)

var herds = []string{"Cattle", "goats", "llamas"}

func TestValuesGoByNameThenTreatAsThenDefault(t *testing.T) {
	table := New(herds, []string{"cattle", "sheep"}, map[string]string{"GOATS": "sheep"})
	got := Required(table, "price", map[string]int{"cattle": 1, "sheep": 2, "default": 3})
	if !slices.Equal(got, []int{1, 2, 3}) || table.Err() != nil {
		t.Errorf("got %v, %v", got, table.Err())
	}
	if notes := table.Notes(); len(notes) != 1 || !strings.Contains(notes[0], `"llamas"`) {
		t.Errorf("notes: %q", notes)
	}
	if sheep := []string{"Sheep"}; !table.Matches(sheep, 1) || table.Matches(sheep, 0) || !table.Matches(nil, 2) {
		t.Error("a list must take in the types treated as its own, and an empty one all")
	}
}

func TestRefusals(t *testing.T) {
	table := New(herds, nil, nil)
	if got := Optional(table, "price", map[string]int{"cattle": 1}); got[1] != nil || table.Err() != nil {
		t.Errorf("got %v, %v", got, table.Err())
	}
	Required(table, "price", map[string]int{"catle": 1})
	for _, want := range []string{`"catle"; did you mean "Cattle"?`, `price has no value for the production type "goats"`} {
		if err := table.Err(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("no %q in %v", want, err)
		}
	}
}
