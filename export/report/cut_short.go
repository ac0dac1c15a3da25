package report

import (
	"strings"

	"github.com/hato-epi/hato/ingest/params"
)

func (b *builder) cutShortWarning(s *scenario) string {
	text := b.Say("%d of the %d outbreaks were still going when a stop rule ended them.",
		"%d de los %d brotes seguían activos cuando una regla de parada los detuvo.", s.cutShort, len(s.outbreaks))
	if large := s.outbreaks.ofKind(major); len(large) > 0 && large.share(outbreak.cutShort) > 0 {
		text += b.Say(" That includes %s of the major epidemics.", " Eso incluye el %s de las epidemias grandes.",
			b.Percent(large.share(outbreak.cutShort)))
	}
	return text + b.Say(" Their figures are lower bounds.", " Sus cifras son cotas inferiores.")
}

// manyCutShort is true from one introduction in twenty, or one major epidemic in four.
func (s *scenario) manyCutShort() bool {
	large := s.outbreaks.ofKind(major)
	return s.outbreaks.share(outbreak.cutShort) >= 0.05 || len(large) > 0 && large.share(outbreak.cutShort) >= 0.25
}

// advice names the keys to look at, among those that the scenario has.
func (b *builder) advice(s *scenario) (items []string) {
	if !s.manyCutShort() {
		return nil
	}
	add := func(when bool, english, spanish string, values ...any) {
		if when {
			items = append(items, b.Say(english, spanish, values...))
		}
	}
	model, bySize, byTime := s.Model, s.stopped["max_infected"], s.stopped["max_days"]
	add(bySize > 0, "To see how they end, raise stop.max_infected, which ended %d at %d farms. The run takes longer.",
		"Para ver cómo terminan, aumente stop.max_infected, que detuvo %d al llegar a %d predios. Tardará más.",
		bySize, model.Stop.MaxInfected)
	add(byTime > 0, "To see how they end, raise stop.max_days, which ended %d on day %d.",
		"Para ver cómo terminan, aumente stop.max_days, que detuvo %d el día %d.", byTime, model.Stop.MaxDays)
	add(s.stopped["first_detection"] > 0, "To simulate control, set stop.at_first_detection to false.",
		"Para simular el control, ponga stop.at_first_detection en false.")
	add(s.stopped["disease_end"] > 0, "To count the last days of control, set stop.at_disease_end to false.",
		"Para contar los últimos días del control, ponga stop.at_disease_end en false.")
	if bySize+byTime == 0 {
		return items
	}
	culling, spread, untried := cullingKeys(model), spreadKeys(model), untriedKeys(model)
	add(len(culling) > 0, "Check that culling is as fast as yours would be: %s.",
		"Compruebe que el sacrificio sea tan rápido como el suyo: %s.", strings.Join(culling, ", "))
	add(len(spread) > 0, "Check that spread between neighbours suits your farms: %s.",
		"Compruebe que la propagación entre vecinos corresponda a sus predios: %s.", strings.Join(spread, ", "))
	add(len(untried) > 0, "Try the controls that this scenario lacks: %s.",
		"Pruebe las medidas que este escenario no tiene: %s.", strings.Join(untried, ", "))
	return items
}

func cullingKeys(m *params.Model) []string {
	switch {
	case m.Culling == nil || !m.Culling.Enabled:
		return nil
	case len(m.Culling.CapacityByDay) > 0:
		return []string{"culling.capacity_by_day", "culling.delay_days"}
	case m.Culling.Capacity != nil:
		return []string{"culling.capacity", "culling.delay_days"}
	}
	return []string{"culling.delay_days"}
}

func spreadKeys(m *params.Model) []string {
	return present(
		key{"kernel_spread.scale", m.KernelSpread != nil && m.KernelSpread.Enabled},
		key{"local_spread.scale", m.LocalSpread != nil && m.LocalSpread.Enabled},
		key{"local_area", len(m.LocalArea) > 0}, key{"airborne", len(m.Airborne) > 0})
}

func untriedKeys(m *params.Model) []string {
	return present(
		key{"culling", m.Culling == nil || !m.Culling.Enabled}, key{"ring_culling", len(m.CullingRings) == 0},
		key{"ring_vaccination", len(m.VaccinationRings) == 0},
		key{"prophylaxis", m.Prophylaxis == nil || !m.Prophylaxis.Enabled})
}

type key struct {
	name    string
	applies bool
}

func present(keys ...key) (names []string) {
	for _, k := range keys {
		if k.applies {
			names = append(names, k.name)
		}
	}
	return names
}
