package census

import (
	"math/rand/v2"
	"strings"
	"testing"
)

func TestScopeSumsEqualAddingRowByRow(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	rows, counted := make([]*censusRow, 60), map[*censusRow]bool{}
	for i := range rows {
		rows[i] = &censusRow{category: "abc"[random.IntN(3):] + "xy"[random.IntN(2):], cells: []censusCell{{value: random.Int64N(99)}}}
	}
	list := newRowList(rows, 1, func(row *censusRow) string { return row.category })
	for range 500 {
		row, sign := rows[random.IntN(len(rows))], int64(1)
		if counted[row] = !counted[row]; !counted[row] {
			sign = -1
		}
		list.count(row, sign)
		prefix, want := row.category[:random.IntN(len(row.category)+1)], int64(0)
		for _, other := range rows {
			if counted[other] && strings.HasPrefix(other.category, prefix) {
				want += other.head()
			}
		}
		if got := list.withPrefix(prefix).sum().figures[0].value; got != want {
			t.Fatalf("%q: got %d, want %d", prefix, got, want)
		}
	}
}
