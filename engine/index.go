package engine

// installIndexCases infects one animal on each index farm, on day 0.
func installIndexCases(e *epidemic) {
	e.on.seed = append(e.on.seed, func() {
		stream, candidates := e.stream(forIndex, NoFarm), e.index.Candidates
		// Floyd's way to draw without replacement.
		for last := len(candidates) - e.index.Count; last < len(candidates); last++ {
			r := e.record(candidates[stream.IntN(last+1)])
			if r.wasInfected {
				r = e.record(candidates[last])
			}
			e.disease.infect(r, exposure{source: NoFarm, cause: ByIndex})
		}
	})
}
