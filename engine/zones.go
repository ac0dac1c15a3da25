package engine

import (
	"fmt"
	"slices"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/spatial"
	"github.com/hato-epi/hato/internal/zones"
)

// lastingZones are NAADSM's zones. From the day after a focus is asked for, each zone has a circle around it.
// A farm is in the strictest zone that covers it. Contacts may stay within one connected part of a zone,
// or go from it into the next stricter zone inside that part; all others are forbidden.
type lastingZones struct {
	*epidemic
	zones []lastingZone
	// depth is 0 in the background, and counts up from the outermost zone.
	depth []uint8
	// since is the day on which a farm left the background.
	since   []int32
	inZones []int32
	foci    []focus
}

type lastingZone struct {
	index            int // in the model
	layer            *zones.Layer
	vigilance        []*float64
	direct, indirect []params.Chart
}

type focus struct {
	farm  int32
	cause Cause
}

const maxZones = 255

func installLastingZones(e *epidemic) {
	z := &lastingZones{epidemic: e}
	e.zones = z
	for i := len(e.model.Zones) - 1; i >= 0; i-- {
		p, key := &e.model.Zones[i], fmt.Sprintf("zone.%d", i+1)
		if p.RadiusKm == 0 {
			continue
		}
		if len(z.zones) == maxZones {
			e.types.Refuse("there are more than %d zones; merge some", maxZones)
			return
		}
		z.zones = append(z.zones, lastingZone{
			index: i, layer: zones.NewLayer(len(e.farms), p.RadiusKm, treesByType(e.world)...),
			vigilance: prodtype.Optional(e.types, key+".detection", p.Detection),
			direct:    orZero(prodtype.Optional(e.types, key+".direct_multiplier", p.DirectMultiplier)),
			indirect:  orZero(prodtype.Optional(e.types, key+".indirect_multiplier", p.IndirectMultiplier)),
		})
	}
	if len(z.zones) > 0 {
		z.depth, z.since = make([]uint8, len(e.farms)), make([]int32, len(e.farms))
		e.openZoneAccount()
		e.on.reset = append(e.on.reset, z.clear)
		e.on.midnight = append(e.on.midnight, z.redraw)
	}
	if (e.shipments != nil || len(e.visitors) > 0) && slices.ContainsFunc(z.zones, lastingZone.raisesContacts) {
		e.notes = append(e.notes, "A zone's multiplier above 1 counts as 1 for shipments, vehicles and visitors.")
	}
}

func (z lastingZone) raisesContacts() bool {
	points := slices.Concat(slices.Concat(z.direct, z.indirect)...)
	return slices.ContainsFunc(points, func(point []float64) bool { return point[len(point)-1] > 1 })
}

// treesByType lets zones share the indexes of contact spread, which spares a national register a second one.
func treesByType(w *World) (trees []*spatial.Tree) {
	for _, tree := range w.byHerdSize {
		trees = append(trees, tree())
	}
	return trees
}

func (z *lastingZones) clear() {
	for _, farm := range z.inZones {
		z.depth[farm] = 0
	}
	z.inZones, z.foci = z.inZones[:0], z.foci[:0]
	for i := range z.zones {
		z.zones[i].layer.Reset()
	}
}

func (z *lastingZones) addFocus(r *record, cause Cause) {
	if len(z.zones) > 0 && !r.isFocus {
		r.isFocus, z.foci = true, append(z.foci, focus{r.farm, cause})
	}
}

func (z *lastingZones) redraw() {
	for _, focus := range z.foci {
		z.emit(ZoneDeclared, focus.farm, focus.cause, NoFarm)
	}
	// The strictest first, so that a farm changes zone once a day at most.
	for depth := len(z.zones); depth > 0; depth-- {
		zone := &z.zones[depth-1]
		for _, focus := range z.foci {
			for _, farm := range zone.layer.Add(z.farms[focus.farm].XKm, z.farms[focus.farm].YKm) {
				if z.depth[farm] == 0 {
					z.inZones, z.since[farm] = append(z.inZones, farm), z.day
					z.inZone.enter(farm, inLastingZone, focus.farm)
				}
				if int(z.depth[farm]) < depth {
					z.depth[farm] = uint8(depth)
					z.emit(ZoneChanged, farm, NoCause, focus.farm).Detail = uint16(zone.index)
				}
			}
		}
	}
	z.foci = z.foci[:0]
}

func (z *lastingZones) zoneOf(farm int32) *lastingZone {
	if len(z.inZones) == 0 || z.depth[farm] == 0 {
		return nil
	}
	return &z.zones[z.depth[farm]-1]
}

// depthOn takes a farm to have been in its present zone since it entered any.
// A market or a slaughterhouse counts as outside all zones.
func (z *lastingZones) depthOn(farm, day int32) int {
	if farm == NoFarm || z.depth[farm] == 0 || day < z.since[farm] {
		return 0
	}
	return int(z.depth[farm])
}

func (z *lastingZones) forbids(from, to int32) bool { return z.forbade(from, to, z.day) }

func (z *lastingZones) forbade(from, to, day int32) bool {
	if len(z.inZones) == 0 || from == NoFarm {
		return false
	}
	fromDepth, toDepth := z.depthOn(from, day), z.depthOn(to, day)
	if step := toDepth - fromDepth; step != 0 && step != 1 {
		return true
	}
	if fromDepth == 0 {
		return toDepth > 0 && z.model.Rules.ClosedZones
	}
	layer := z.zones[fromDepth-1].layer
	return layer.Part(from) != layer.Part(to)
}

// prevents draws whether the zones stop a contact that was planned without regard to them.
func (z *lastingZones) prevents(kind contactKind, from, to, day int32, stream *random.Stream) bool {
	if len(z.inZones) == 0 {
		return false
	}
	if z.forbade(from, to, day) {
		return true
	}
	if z.depthOn(from, day) == 0 {
		return false
	}
	multiplier := z.multiplier(from, kind == animalContact)
	return multiplier != nil && !stream.Chance(multiplier.At(z.daysSinceDetectionOn(day)))
}

// multiplier returns the chart that scales a farm's contacts in its zone, or nil.
func (z *lastingZones) multiplier(farm int32, direct bool) params.Chart {
	switch zone := z.zoneOf(farm); {
	case zone == nil:
		return nil
	case direct:
		return zone.direct[z.farms[farm].Type]
	default:
		return zone.indirect[z.farms[farm].Type]
	}
}

func (z *lastingZones) vigilance(farm int32) (multiplier float64, inZone bool) {
	zone := z.zoneOf(farm)
	if zone == nil || zone.vigilance[z.farms[farm].Type] == nil {
		return 1, zone != nil
	}
	return *zone.vigilance[z.farms[farm].Type], true
}
