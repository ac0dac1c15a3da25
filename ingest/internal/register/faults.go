package register

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/problem"
)

// faults gathers what is wrong with a register. A fault of one farm stops the run, or drops that farm if bad_rows says so.
type faults struct {
	file  string
	drops bool
	farm  int // the one being read

	list    problem.List  // what stops the run
	dropped map[int]error // by farm
	ofFarms int
}

// Add records a fault, unless it is nil, of the farm being read.
func (f *faults) Add(err error) { f.at(f.farm, err) }

func (f *faults) at(farm int, err error) {
	if err == nil {
		return
	}
	f.ofFarms++
	switch {
	case !f.drops:
		f.list.Add(err)
	case f.dropped == nil:
		f.dropped = map[int]error{farm: err}
	case f.dropped[farm] == nil:
		f.dropped[farm] = err
	}
}

// Len counts the faults of single farms.
func (f *faults) Len() int { return f.ofFarms }

func (f *faults) Err() error {
	if f.drops || f.ofFarms == 0 {
		return f.list.Err()
	}
	return errors.Join(f.list.Err(), &problem.Problem{
		File: f.file, Message: `to leave out the farms that cannot be used, set bad_rows = "drop" in [register]`,
	})
}

// dropFrom takes the farms at fault out of a register, and records each.
func (f *faults) dropFrom(r *Register) []problem.Issue {
	if len(f.dropped) == 0 {
		return nil
	}
	if len(f.dropped) == len(r.IDs) {
		f.list.Add(errors.Join(f.dropped[0], &problem.Problem{File: f.file, Message: "bad_rows would drop every farm"}))
		return nil
	}
	tally := problem.Tally{What: "farms that cannot be used", Action: "dropped the farm, as bad_rows says"}
	newIndex, kept := make([]int32, len(r.IDs)), int32(0)
	for i := range r.IDs {
		if why := f.dropped[i]; why != nil {
			newIndex[i] = -1
			tally.Add(f.file, r.Row(i), r.Animals[i], func() string {
				return fmt.Sprintf("a farm of %d head cannot be used: %v", r.Animals[i], why)
			})
		} else {
			newIndex[i], kept = kept, kept+1
		}
	}
	r.IDs, r.Type, r.Animals = keep(r.IDs, newIndex), keep(r.Type, newIndex), keep(r.Animals, newIndex)
	r.LonLat, r.PlaneKm, r.Rows = keep(r.LonLat, newIndex), keep(r.PlaneKm, newIndex), keep(r.Rows, newIndex)
	r.Area, r.Synthetic = keep(r.Area, newIndex), keep(r.Synthetic, newIndex)
	r.Herds = slices.DeleteFunc(r.Herds, func(h Herd) bool { return newIndex[h.Farm] < 0 })
	for i := range r.Herds {
		r.Herds[i].Farm = newIndex[r.Herds[i].Farm]
	}
	r.Initial = slices.DeleteFunc(r.Initial, func(s params.InitialState) bool { return newIndex[s.Farm] < 0 })
	for i := range r.Initial {
		r.Initial[i].Farm = newIndex[r.Initial[i].Farm]
	}
	return tally.Issues()
}

func keep[T any](ofFarms []T, newIndex []int32) []T {
	kept := ofFarms[:0]
	for i, value := range ofFarms {
		if newIndex[i] >= 0 {
			kept = append(kept, value)
		}
	}
	return kept
}
