package engine

import "github.com/hato-epi/hato/ingest/params"

// rings finds the farms that rules take in around a detected farm.
type rings[R any] struct {
	*epidemic
	rules    [][]*R // by the type at the centre, and the type taken in
	ring     func(*R) *params.Ring
	widestKm []float64
	near     []int32
}

func newRings[R any](e *epidemic, key string, rules []R, ring func(*R) *params.Ring, q *queue) *rings[R] {
	s := &rings[R]{epidemic: e, ring: ring, rules: byPair(e, key, rules, func(rule *R) *params.Pair { return &ring(rule).Pair })}
	for _, row := range s.rules {
		widestKm, priorities := -1.0, make([]*int, len(row))
		for to, rule := range row {
			if rule != nil && len(ring(rule).To) == 0 && !e.hosts.has(to) && !e.model.Rules.RingsTakeAnyType {
				row[to] = nil // teams are sent to farms that cannot catch the disease only by a rule that names them
			} else if rule != nil {
				widestKm, priorities[to] = max(widestKm, ring(rule).RadiusKm), &ring(rule).Priority
			}
		}
		s.widestKm = append(s.widestKm, widestKm)
		q.rank(ByRing, priorities)
	}
	e.world.everyFarm()
	return s
}

func (s *rings[R]) around(centre int32, do func(*record, *R)) {
	from := &s.farms[centre]
	if s.widestKm[from.Type] < 0 || s.cancelled() {
		return
	}
	s.near = s.world.everyFarm().Within(s.near[:0], from.XKm, from.YKm, s.widestKm[from.Type]+sameDistanceKm)
	for _, farm := range s.near {
		to := &s.farms[farm]
		if rule := s.rules[from.Type][to.Type]; rule != nil {
			dx, dy, radiusKm := to.XKm-from.XKm, to.YKm-from.YKm, s.ring(rule).RadiusKm+sameDistanceKm
			if dx*dx+dy*dy <= radiusKm*radiusKm {
				do(s.record(farm), rule)
			}
		}
	}
}

// installCullingRings asks for the other farms around a detected one to be culled.
func installCullingRings(e *epidemic) {
	if len(e.model.CullingRings) == 0 {
		return
	}
	if e.model.Culling == nil {
		e.types.Refuse("ring_culling needs a culling section, which gives the delay and the capacity; add one")
	}
	rings := newRings(e, "ring_culling", e.model.CullingRings, func(rule *params.Ring) *params.Ring { return rule }, e.culling.queue)
	e.on.detected = append(e.on.detected, func(centre *record) {
		rings.around(centre.farm, func(r *record, rule *params.Ring) {
			if r != centre {
				e.culling.request(r, ByRing, rule.Priority)
			}
		})
	})
}
