package engine

import (
	"math"
	"slices"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
	"github.com/hato-epi/hato/internal/random"
)

// serology finds an infected farm, latent too, with its sensitivity, on the day of the test. It raises no false alarms.
type serology struct {
	*epidemic
	p           *params.Serology
	sensitivity []float64
}

func (e *epidemic) needSerology(key string) bool {
	if p := e.model.Serology; p == nil {
		e.types.Refuse("%s needs a section \"serology\", which gives the test's sensitivity; add one", key)
	} else if e.serology == nil {
		e.serology = &serology{e, p, prodtype.Required(e.types, "serology.sensitivity", p.Sensitivity)}
	}
	return e.serology != nil
}

// test passes over farms that are empty, already known, or unable to catch the disease, and says whether it tested.
func (s *serology) test(farm int32, cause Cause, source int32) bool {
	f, r := &s.farms[farm], s.records[farm]
	if f.Animals == 0 || s.disease.periods[latent][f.Type] == nil || r != nil && (s.gone(r) || s.states[farm] == dead || r.detectedDay > 0) {
		return false
	}
	event := s.emit(Sampled, farm, cause, source)
	if !s.states[farm].Infected() {
		return true
	}
	probability := s.sensitivity[f.Type]
	if herd := float64(f.Animals); s.p.NeedsInfectedSample {
		infected := max(math.Round(s.within.prevalence(r)*herd), 1)
		probability *= random.AnyMarked(float64(s.p.SampleSize(f.Animals)), infected, herd)
	}
	event.Detail = FalseNegative
	if stream := s.stream(forSerology, farm).Sub(uint64(uint32(source))); stream.Chance(probability) {
		event.Detail = TruePositive
		s.detect(r, cause)
	}
	return true
}

// installPreventiveTesting tests each listed farm at a fixed interval. An outbreak keeps no calendar, so each
// farm's first test falls on a random day of the first interval.
func installPreventiveTesting(e *epidemic) {
	p := e.model.PreventiveTesting
	if p == nil || !p.Enabled || !e.needSerology("preventive_testing") {
		return
	}
	farms := slices.Compact(slices.Sorted(slices.Values(e.options.watched)))
	due := make([][]int32, p.EveryDays)
	e.on.reset = append(e.on.reset, func() {
		for i := range due {
			due[i] = due[i][:0]
		}
		for _, farm := range farms {
			stream := e.stream(forTestCalendar, farm)
			turn := stream.IntN(p.EveryDays)
			due[turn] = append(due[turn], farm)
		}
	})
	e.on.detect = append(e.on.detect, func() {
		for _, farm := range due[int(e.day-1)%p.EveryDays] {
			e.serology.test(farm, ByPreventiveTesting, NoFarm)
		}
	})
}
