package engine

import (
	"slices"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/random"
)

// installIndexCases sets up day 0: farms take the states that their register gives, and one animal is infected
// on each index farm.
func installIndexCases(e *epidemic) {
	incapable := func(farm int32) bool { return e.disease.periods[latent][e.farms[farm].Type] == nil }
	if slices.Contains(e.disease.periods[latent], nil) &&
		(e.index.Count > 0 && slices.ContainsFunc(e.index.Candidates, incapable) ||
			slices.ContainsFunc(e.world.initial, func(i params.InitialState) bool { return i.State.Infected() && incapable(i.Farm) })) {
		e.types.Refuse("outbreaks could start on a type of farm for which disease.latent_days has no value; " +
			"add one or a default if it can catch the disease, or else leave it out with index.where, as in \"type = 'pigs'\"")
	}
	e.on.seed = append(e.on.seed, func() {
		for _, initial := range e.world.initial {
			e.start(e.record(initial.Farm), initial)
		}
		stream, candidates := e.stream(forIndex, NoFarm), e.index.Candidates
		if e.index.soFar != nil {
			count := e.index.Count
			if area := e.index.current; area != nil {
				e.disease.infect(e.record(area.draw(&stream)), exposure{source: NoFarm, cause: ByIndex})
				count--
			}
			for range count {
				e.disease.infect(e.drawByWeight(&stream), exposure{source: NoFarm, cause: ByIndex})
			}
			return
		}
		// Floyd's way to draw without replacement.
		for last := len(candidates) - e.index.Count; last < len(candidates); last++ {
			r := e.record(candidates[stream.IntN(last+1)])
			if r.infections > 0 {
				r = e.record(candidates[last])
			}
			e.disease.infect(r, exposure{source: NoFarm, cause: ByIndex})
		}
	})
}

// drawByWeight draws again on meeting an index farm. Should a few hold nearly all the weight, it moves on to the next.
func (e *epidemic) drawByWeight(stream *random.Stream) *record {
	const draws = 1000
	soFar, at := e.index.soFar, 0
	for try := 0; ; try++ {
		if at = (at + 1) % len(soFar); try < draws {
			at, _ = slices.BinarySearch(soFar, stream.Float64()*soFar[len(soFar)-1])
		}
		if r := e.record(e.index.Candidates[at]); r.infections == 0 {
			return r
		}
	}
}

func (e *epidemic) start(r *record, initial params.InitialState) {
	switch initial.State {
	case latent, subclinical, clinical:
		e.disease.countInfection(r, exposure{source: NoFarm, cause: ByIndex})
		e.disease.planCourse(r, initial)
	case immune:
		e.disease.planCourse(r, initial)
	case vaccineImmune:
		e.emit(Vaccinated, r.farm, ByIndex, NoFarm)
		e.vaccine.startImmune(r, initial)
	case destroyed:
		e.emit(Culled, r.farm, ByIndex, NoFarm)
		e.disease.interrupt(r, destroyed)
	case dead:
		e.disease.plan(1-initial.DaysIn, r, dead, NoCause)
	}
}
