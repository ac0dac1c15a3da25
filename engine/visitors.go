package engine

import (
	"slices"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/spatial"
)

// visitors are product vehicles, people or veterinarians. A farm gets a Poisson number of visits a day, each at a
// random place in a full round. After a call at an infectious farm, each later call may infect. The other farms
// of a round lie within range, and are chosen as often as their types are visited.
type visitors struct {
	*epidemic
	p                 *params.Visitors
	cause             Cause
	kind              contactKind
	rate, probability []float64
	// The highest of each.
	topRate, topProbability float64
	tree                    *spatial.Tree
	disc                    spatial.Disc
	centre                  int32
}

func installVisitors(e *epidemic) {
	e.addVisitors("product_vehicles", e.model.ProductVehicles, ByProductVehicle, vehicleContact, forProductVehicles)
	e.addVisitors("people", e.model.People, ByPerson, personContact, forPeople)
	e.addVisitors("veterinarians", e.model.Veterinarians, ByVeterinarian, personContact, forVeterinarians)
}

func (e *epidemic) addVisitors(key string, p *params.Visitors, cause Cause, kind contactKind, purpose purpose) {
	if p == nil || !p.Enabled {
		return
	}
	v := &visitors{
		epidemic: e, p: p, cause: cause, kind: kind, tree: e.world.everyFarm(), centre: NoFarm,
		rate: prodtype.Required(e.types, key+".rate", p.Rate), probability: prodtype.Required(e.types, key+".probability", p.Probability),
	}
	v.topRate, v.topProbability = slices.Max(v.rate), slices.Max(v.probability)
	e.visitors = append(e.visitors, v)
	e.on.spread = append(e.on.spread, func() {
		for _, r := range e.infected {
			if e.states[r.farm].Infectious() {
				v.leave(r.farm, e.stream(purpose, r.farm))
			}
		}
	})
}

// leave follows only the calls that could infect. Tracing draws the others when it needs them.
func (v *visitors) leave(source int32, stream random.Stream) {
	for range stream.Poisson(v.rate[v.farms[source].Type]) {
		for range stream.IntN(v.p.MaxVisits) {
			luck := stream.Float64()
			if luck >= v.topProbability {
				continue
			}
			farm := v.neighbour(source, &stream)
			if farm != NoFarm && luck < v.probability[v.farms[farm].Type] && !v.stopped(v.kind, source, farm, v.day, &stream) {
				v.exposures.add(farm, exposure{source: source, cause: v.cause, adequate: true})
			}
		}
	}
}

// neighbour draws another farm of a round, or NoFarm.
func (v *visitors) neighbour(of int32, stream *random.Stream) int32 {
	if v.centre != of {
		v.centre = of
		v.disc.Centre(v.tree, v.farms[of].XKm, v.farms[of].YKm, v.p.RangeKm)
	}
	const tries = 200 // after which the farms around are taken to get no such visits
	for range tries {
		farm, found := v.disc.Draw(stream, of)
		if !found {
			break
		}
		if stream.Float64()*v.topRate < v.rate[v.farms[farm].Type] {
			return farm
		}
	}
	return NoFarm
}
