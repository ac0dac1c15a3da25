package problem

import "fmt"

// mostListed bounds the issues of one kind, so that millions of faulty rows fill neither memory nor the reader's screen.
const mostListed = 1000

// A Tally lists the first issues of one kind, and counts them all.
type Tally struct {
	// What names the things counted, in the plural; Action is what is done with each.
	What, Action string

	listed      []Issue
	count, head int64
}

// Add counts one issue, which concerns so many animals. It calls describe only if the issue is listed.
func (t *Tally) Add(file string, row int, head int32, describe func() string) {
	t.count, t.head = t.count+1, t.head+int64(head)
	if len(t.listed) < mostListed {
		t.listed = append(t.listed, Issue{File: file, Row: row, Problem: describe(), Action: t.Action})
	}
}

// Issues returns those listed, after a total if there were more.
func (t *Tally) Issues() []Issue {
	if t.count <= mostListed {
		return t.listed
	}
	total := Issue{File: t.listed[0].File, Problem: fmt.Sprintf("%s, in all tables: %d", t.What, t.count), Action: t.Action}
	if t.head > 0 {
		total.Problem += fmt.Sprintf(", with %d head", t.head)
	}
	total.Problem += fmt.Sprintf("; the first %d are listed", mostListed)
	return append([]Issue{total}, t.listed...)
}
