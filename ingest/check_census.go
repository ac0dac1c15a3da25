package ingest

// CensusProblems finds what is wrong in the census tables themselves, for when there are no areas to join them to.
func CensusProblems(project *Project) error {
	r := &censusReader{noted: map[Issue]bool{}}
	for i := range project.Census {
		c := &censusTable{censusReader: r, spec: &project.Census[i]}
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
