package census

import (
	"github.com/hato-epi/hato/ingest/internal/input"
	"github.com/hato-epi/hato/internal/problem"
)

// Problems finds what is wrong in the census tables themselves, for when there are no areas to join them to.
func Problems(project input.Project, specs []Spec) error {
	r := &censusReader{noted: map[problem.Issue]bool{}}
	for i := range specs {
		c := &censusTable{censusReader: r, spec: &specs[i]}
		all, err := c.readSeries(project)
		r.problems.Add(err)
		for _, series := range all {
			for _, row := range series.rows {
				for _, cell := range row.cells {
					if !cell.withheld && row.countsSomething() {
						r.problems.Add(cell.fault)
					}
				}
			}
		}
	}
	return r.problems.Err()
}
