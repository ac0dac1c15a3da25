package engine

import (
	"math"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
)

// vaccine makes a susceptible farm immune after a delay, unless it is infected meanwhile.
// For a farm that is already protected it starts the immune period afresh; on others it has no effect.
type vaccine struct {
	*epidemic
	delayDays  []params.Distribution
	immuneDays []*params.Distribution
}

func installVaccine(e *epidemic) {
	p := e.model.Vaccine
	if p == nil {
		p = new(params.Vaccine)
	}
	e.vaccine = &vaccine{
		epidemic:   e,
		delayDays:  orZero(prodtype.Optional(e.types, "vaccine.delay_days", p.DelayDays)),
		immuneDays: prodtype.Optional(e.types, "vaccine.immune_days", p.ImmuneDays),
	}
}

func (v *vaccine) give(r *record) {
	r.vaccinatedDay = v.day
	kind := v.farms[r.farm].Type
	if s := v.states[r.farm]; v.immuneDays[kind] == nil || s != susceptible && s != vaccineImmune {
		return
	}
	stream := v.lend(v.stream(forVaccine, r.farm))
	first := v.day + 1 + v.delayDays[kind].Whole(stream)
	end := first + v.drawDays(v.immuneDays[kind], stream)
	if r.immuneDay > v.day { // an earlier dose is about to work
		first = min(first, r.immuneDay)
	}
	v.protect(r, first, end, NoCause)
}

// protect plans immunity from one day to just before another.
func (v *vaccine) protect(r *record, first, end int32, cause Cause) {
	r.episode++
	if end > max(first, v.day+1) {
		r.immuneDay = first
		v.disease.plan(first, r, vaccineImmune, cause)
	}
	v.disease.plan(end, r, susceptible, cause)
}

func (v *vaccine) startImmune(r *record, initial params.InitialState) {
	stream := v.lend(v.stream(forVaccine, r.farm))
	daysIn, daysLeft := placeInState(initial, v.drawDays(v.immuneDays[v.farms[r.farm].Type], stream))
	v.protect(r, 1-daysIn, 1+daysLeft, NoCause)
}

// installProphylaxis vaccinates a share of each type's farms, each on some day of the interval before the outbreak.
func installProphylaxis(e *epidemic) {
	p := e.model.Prophylaxis
	if p == nil || !p.Enabled {
		return
	}
	interval := prodtype.Optional(e.types, "prophylaxis.interval_days", p.IntervalDays)
	delay := prodtype.Optional(e.types, "prophylaxis.delay_days", p.DelayDays)
	duration := prodtype.Optional(e.types, "prophylaxis.immune_days", p.ImmuneDays)
	for kind, share := range prodtype.Optional(e.types, "prophylaxis.share", p.Share) {
		if share == nil {
			continue
		}
		if delay[kind] == nil {
			delay[kind] = &e.vaccine.delayDays[kind]
		}
		if duration[kind] == nil {
			duration[kind] = e.vaccine.immuneDays[kind]
		}
		if duration[kind] == nil || interval[kind] == nil {
			e.types.Refuse("prophylaxis: give interval_days, and immune_days there or under vaccine, for the type %q", e.world.types[kind])
			continue
		}
		e.on.seed = append(e.on.seed, func() {
			e.chooseShare(e.world.farmsByType()[kind], share, func(r *record) {
				stream := e.lend(e.stream(forVaccine, r.farm))
				vaccinated := -int32(stream.IntN(int(max(interval[kind].Whole(stream), 1))))
				first := vaccinated + 1 + delay[kind].Whole(stream)
				e.emit(Vaccinated, r.farm, ByProphylaxis, NoFarm)
				e.vaccine.protect(r, first, first+e.drawDays(duration[kind], stream), ByProphylaxis)
			})
		})
	}
}

// chooseShare draws a share of some farms, and passes on those that start the outbreak susceptible.
// With fixed draws they are evenly spaced.
func (e *epidemic) chooseShare(farms []int32, share *params.Distribution, do func(*record)) {
	if len(farms) == 0 {
		return
	}
	stream := e.stream(forProphylaxis, farms[0])
	wanted := int(math.Round(min(max(share.Sample(&stream), 0), 1) * float64(len(farms))))
	for i, taken := 0, 0; taken < wanted; i++ {
		chosen := stream.IntN(len(farms)-i) < wanted-taken
		if stream.IsFixed() {
			chosen = i == taken*len(farms)/wanted
		}
		if chosen {
			if taken++; e.records[farms[i]] == nil {
				do(e.record(farms[i]))
			}
		}
	}
}
