package register

import (
	"fmt"
	"strings"

	"github.com/hato-epi/hato/ingest/naadsm"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/table"
	"github.com/hato-epi/hato/internal/words"
)

// stateEvidence is what the rows show about columns that may hold disease states.
type stateEvidence struct {
	coded int // farms that a letter or digit in the column of status makes other than susceptible

	// The rest is of the column "state".
	named, codes int // cells with a state in words, and as a letter or digit
	other        error
	infected     bool
	emptyFarms   map[int]error
	initial      []params.InitialState
}

func (r *registerReader) stateIn(c table.Column) (params.State, bool) {
	text := r.rows.Text(c)
	// NAADSM calls a destroyed farm dead; in Hato's own column, it died of the disease.
	if text == params.Dead.String() && r.rows.Header()[c] == "state" {
		return params.Dead, true
	}
	return naadsm.ParseState(text)
}

const infectedButEmpty = "a farm with no animals cannot be infected; check the keys animals and status"

func (r *registerReader) readState(farm int32, empty bool) {
	initial := params.InitialState{Farm: farm, DaysIn: r.days(r.columns.daysIn), DaysLeft: r.days(r.columns.daysLeft)}
	r.weighState(initial, empty)
	text := r.rows.Text(r.columns.status)
	if text == "" {
		return
	}
	var known bool
	switch initial.State, known = r.stateIn(r.columns.status); {
	case !known:
		r.refuse(r.columns.status, "this is no disease state, such as Susceptible, Latent, Clinical or Vaccine Immune; "+
			`set status = "" in [register] if the column means something else`)
	case empty && initial.State.Infected():
		r.refuse(r.columns.status, infectedButEmpty)
	case initial.State != params.Susceptible:
		r.Initial = append(r.Initial, initial)
		if len(text) == 1 {
			r.states.coded++
		}
	}
}

func (r *registerReader) weighState(initial params.InitialState, empty bool) {
	c, e := r.columns.state, &r.states
	text := r.rows.Text(c)
	if text == "" {
		return
	}
	var known bool
	switch initial.State, known = r.stateIn(c); {
	case !known && e.other == nil:
		e.other = r.rows.Problem(c, "this is no disease state, though other rows of the column have one; "+
			`set status = "" to ignore the column, or name it with the key status`)
	case !known:
	case len(text) == 1:
		e.codes++
	default:
		e.named, e.infected = e.named+1, e.infected || initial.State.Infected()
	}
	if known && initial.State != params.Susceptible {
		e.initial = append(e.initial, initial)
	}
	if known && empty && initial.State.Infected() {
		if e.emptyFarms == nil {
			e.emptyFarms = map[int]error{}
		}
		e.emptyFarms[int(initial.Farm)] = r.rows.Problem(c, infectedButEmpty)
	}
}

// settleStates takes the column "state" if it holds nothing but disease states, and says what was left in doubt.
func (r *registerReader) settleStates() {
	e, header := &r.states, r.rows.Header()
	if e.coded > 0 && r.spec.Status == nil && !r.isHerdFile {
		r.record(fmt.Sprintf("the column %q has letters or digits, by which %s infected, immune or destroyed",
			header[r.columns.status], words.Count(e.coded, "farm starts", "farms start")),
			`ASSUMED to be disease states; the key status confirms it, and status = "" ignores the column`)
	}
	if e.named == 0 && (e.codes == 0 || e.other != nil) {
		return // provinces
	}
	switch name := header[r.columns.state]; {
	case r.columns.status == table.NoColumn && e.other == nil && e.named > 0:
		r.Initial, r.guesses = e.initial, append(r.guesses, fmt.Sprintf("status = %q", name))
		for _, initial := range e.initial {
			r.problems.at(int(initial.Farm), e.emptyFarms[int(initial.Farm)])
		}
	case r.columns.status == table.NoColumn && e.infected:
		r.problems.list.Add(e.other)
	default:
		r.record(fmt.Sprintf("the column %q may hold disease states", name), fmt.Sprintf("not used; status = %q reads it", name))
	}
}

func (r *registerReader) days(c table.Column) int32 {
	const mostDays = 1_000_000
	text := r.rows.Text(c)
	// NAADSM writes -1 for days that are not known, and R writes NA.
	if value, _ := plainNumber(text); text == "" || value == -1 || strings.EqualFold(text, "NA") {
		return 0
	}
	days, err := r.rows.UnscaledCount(c)
	r.problems.Add(err)
	if days > mostDays {
		r.refuse(c, "this is too many days; check the keys days_in and days_left")
	}
	return int32(days)
}
