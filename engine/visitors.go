package engine

import (
	"math"
	"slices"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/spatial"
)

// ByProductVehicle marks spread by vehicles that carry products.
const ByProductVehicle Cause = 9

var productVehicleRoute = route{
	cause: ByProductVehicle, name: "product_vehicle", section: "product_vehicles", stream: 20,
	english: "product vehicle", spanish: "vehículo de productos",
	contact: vehicleContact, tracing: tracedAsProductVehicles,
	install:   func(e *epidemic, r *route) bool { return e.addVisitors(r, e.model.ProductVehicles) },
	reproduce: (*reproducer).byVisitors,
}

// ByPerson marks spread by people who visit farms.
const ByPerson Cause = 10

var personRoute = route{
	cause: ByPerson, name: "person", section: "people", stream: 21,
	english: "people", spanish: "personas",
	contact: personContact, tracing: tracedAsPeople,
	install:   func(e *epidemic, r *route) bool { return e.addVisitors(r, e.model.People) },
	reproduce: (*reproducer).byVisitors,
}

// ByVeterinarian marks spread by veterinarians.
const ByVeterinarian Cause = 11

var veterinarianRoute = route{
	cause: ByVeterinarian, name: "veterinarian", section: "veterinarians", stream: 22,
	english: "veterinarian", spanish: "veterinarios",
	contact: personContact, tracing: tracedAsVeterinarians,
	install:   func(e *epidemic, r *route) bool { return e.addVisitors(r, e.model.Veterinarians) },
	reproduce: (*reproducer).byVisitors,
}

// visitors are product vehicles, people or veterinarians. A farm gets a Poisson number of visits a day, each at a
// random place in a full round. After a call at an infectious farm, each later call may infect. The other farms
// of a round lie within range, and are chosen as often as their types are visited.
// Types that cannot catch the disease have rounds of their own, which are not simulated.
type visitors struct {
	*epidemic
	p                 *params.Visitors
	route             *route
	rate, probability []float64
	// The highest of each.
	topRate, topProbability float64
	alike                   bool // all farms of the tree are visited as often
	// firstRisky adds up the shares of visits whose first risky call is the next, the one after, and so on, to riskyShare.
	firstRisky []float64
	riskyShare float64
	risky      *agenda[riskyVisit]
	tree       *spatial.Tree
	disc       spatial.Disc
	centre     int32
	// near lists the farms around listedFor, and ratesSoFar adds up their rates.
	near       []int32
	ratesSoFar []float64
	listedFor  int32
}

func (e *epidemic) addVisitors(route *route, p *params.Visitors) bool {
	if p == nil || !p.Enabled {
		return false
	}
	v := &visitors{
		epidemic: e, p: p, route: route, tree: e.world.everyFarm(), centre: NoFarm, listedFor: NoFarm,
		rate:        prodtype.Required(e.types, route.section+".rate", p.Rate),
		probability: prodtype.Required(e.types, route.section+".probability", p.Probability),
	}
	for kind, rate := range v.rate {
		if rate > 0 && !e.hosts.has(kind) {
			v.rate[kind], v.tree = 0, e.world.farmsOf(e.hosts)
		}
	}
	v.topRate, v.topProbability = slices.Max(v.rate), slices.Max(v.probability)
	v.alike = true
	for kind, rate := range v.rate {
		v.alike = v.alike && (rate == v.topRate || !e.hosts.has(kind) && v.tree != e.world.everyFarm())
	}
	e.visitors = append(e.visitors, v)
	for call := 1; call < p.MaxVisits; call++ {
		v.riskyShare += math.Pow(1-v.topProbability, float64(call-1)) * v.topProbability * float64(p.MaxVisits-call) / float64(p.MaxVisits)
		v.firstRisky = append(v.firstRisky, v.riskyShare)
	}
	v.risky = newAgenda[riskyVisit](e)
	e.on.turned = append(e.on.turned, func(r *record, previous, next state) {
		if whenInfectious(r, previous, next) {
			v.plan(riskyVisit{r, r.infections, float64(e.day), e.stream(route.stream, r.farm)})
		}
	})
	e.on.spread = append(e.on.spread, func() { v.risky.take(e.day, v.leave) })
	return true
}

// A riskyVisit is one with a later call that could infect. Only these are simulated, by drawing the wait for
// each; tracing draws the others when it needs them.
type riskyVisit struct {
	source    *record
	infection int32
	time      float64
	stream    random.Stream
}

func (v *visitors) plan(visit riskyVisit) {
	visit.time += max(visit.stream.Exp(), 1e-9) / (v.rate[v.farms[visit.source.farm].Type] * peakOf(v.p.Season) * v.riskyShare)
	if visit.time < float64(v.risky.lastDay+1) {
		v.risky.add(int32(visit.time), visit)
	}
}

func (v *visitors) leave(visit riskyVisit) {
	source, stream := visit.source.farm, &visit.stream
	if !v.states[source].Infectious() || visit.source.infections != visit.infection || v.cancelled() {
		return
	}
	if !v.made(v.day, stream) {
		v.plan(visit)
		return
	}
	first, _ := slices.BinarySearch(v.firstRisky, stream.Float64()*v.riskyShare)
	for call := range 1 + stream.IntN(v.p.MaxVisits-1-first) {
		if call > 0 && !stream.Chance(v.topProbability) {
			continue
		}
		farm := v.neighbour(source, stream)
		if farm != NoFarm && stream.Float64()*v.topProbability < v.probability[v.farms[farm].Type] &&
			!v.prevented(v.route.contact, source, farm, v.day, stream) {
			v.exposures.add(farm, exposure{source: source, cause: v.route.cause, adequate: true})
		}
	}
	v.plan(visit)
}

// made draws whether a visit that was planned at the season's peak rate is made on a day.
func (v *visitors) made(day int32, stream *random.Stream) bool {
	return v.p.Season == nil || stream.Chance(v.inSeason(v.p.Season, day)/peakOf(v.p.Season))
}

// neighbour draws another farm of a round, or NoFarm.
func (v *visitors) neighbour(of int32, stream *random.Stream) int32 {
	if v.centre != of {
		v.centre = of
		v.disc.Centre(v.tree, v.farms[of].XKm, v.farms[of].YKm, v.p.RangeKm)
	}
	const tries = 200 // after which it is quicker to list the farms
	for range tries {
		farm, found := v.disc.Draw(stream, of)
		if !found {
			return NoFarm
		}
		if v.alike || stream.Float64()*v.topRate < v.rate[v.farms[farm].Type] {
			return farm
		}
	}
	return v.rareNeighbour(of, stream)
}

// rareNeighbour makes the same draw where the farms that are served are few among those in range.
func (v *visitors) rareNeighbour(of int32, stream *random.Stream) int32 {
	if v.listedFor != of {
		v.near = v.tree.Within(v.near[:0], v.farms[of].XKm, v.farms[of].YKm, v.p.RangeKm)
		v.near = slices.DeleteFunc(v.near, func(farm int32) bool { return farm == of || v.rate[v.farms[farm].Type] == 0 })
		v.listedFor, v.ratesSoFar = of, v.ratesSoFar[:0]
		total := 0.0
		for _, farm := range v.near {
			total += v.rate[v.farms[farm].Type]
			v.ratesSoFar = append(v.ratesSoFar, total)
		}
	}
	if len(v.near) == 0 {
		return NoFarm
	}
	at, _ := slices.BinarySearch(v.ratesSoFar, stream.Float64()*v.ratesSoFar[len(v.near)-1])
	return v.near[at]
}
