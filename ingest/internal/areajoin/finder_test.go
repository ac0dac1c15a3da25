package areajoin

import (
	"fmt"
	"strings"
	"testing"
)

func TestFinder(t *testing.T) {
	areas := &Areas{
		List: []Area{
			{Code: "01", Name: "Ñuble"}, {Code: "02", Name: "Sur"}, {Code: "03", Name: "Sur"}, {Code: "A", Name: "Alto"},
			{Code: "B", Name: "A (b)"},
		},
		Columns: []Column{{Name: "zone", Text: []string{"07", "007", "Mar", "Mar", ""}}},
	}
	for _, c := range []struct{ column, label, codes, remark string }{
		{"", "", "[]", "[] <nil>"},
		{"", "01", "[01]", "[] <nil>"},
		{"", "1", "[01]", "leading zeros: 1"},
		{"", "nuble", "[01]", "footnote mark: 1"},
		{"", "Alto 1/", "[A]", "footnote mark: 1"},
		{"", "A (b)", "[B]", "[] <nil>"}, // a name as it is written comes before a code with a footnote
		{"", "Sur", "[]", `any of the areas ["02" "03"]`},
		{"", "Norte", "[]", "no such area"},
		{"ZONE", "Mar", "[03 A]", "[] <nil>"},
		{"zone", "7", "[01 02]", "leading zeros: 1"},
	} {
		finder, err := NewFinder(areas, c.column)
		if err != nil {
			t.Fatal(err)
		}
		codes, err := finder.Codes(c.label)
		remark := fmt.Sprint(finder.Repairs("routes.csv"), err)
		if fmt.Sprint(codes) != c.codes || !strings.Contains(remark, c.remark) || finder.Repairs("other.csv") != nil {
			t.Errorf("%q in %q: got %v with %s, want %s with %s", c.label, c.column, codes, remark, c.codes, c.remark)
		}
	}
}
