package naadsm

import (
	"github.com/paulmach/orb/encoding/wkt"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/internal/zones"
)

// An outline is the ground within one zone's radius of the foci so far.
type outline struct {
	*zones.Outline
	// inner is the next stricter zone, or nil.
	inner       *outline
	grewToday   bool
	holesBefore int
}

// ownAreaKm2 leaves out the stricter zones.
func (o *outline) ownAreaKm2() float64 {
	if o.inner == nil {
		return o.AreaKm2()
	}
	return max(o.AreaKm2()-o.inner.AreaKm2(), 0)
}

// eachOutline calls add with each zone's label and outline. The background's stays empty.
func (s *sheet) eachOutline(add func(label string, o *outline)) {
	all, _ := s.zones()
	outlines := share(s, "outlines", func() *[]*outline {
		var outlines []*outline
		var inner *outline
		for _, zone := range all {
			o := &outline{Outline: zones.NewOutline(zone.RadiusKm)}
			outlines = append(outlines, o)
			if zone.RadiusKm > 0 {
				o.inner, inner = inner, o
				s.draw(o)
			}
		}
		return &outlines
	})
	for i, o := range *outlines {
		add(label(all[i].Name), o)
	}
}

func (s *sheet) draw(o *outline) {
	s.onRun = append(s.onRun, o.Reset)
	s.onMorning = append(s.onMorning, func() { o.grewToday, o.holesBefore = false, o.HolesFilled() })
	s.on(engine.ZoneDeclared, func(event *engine.Event) {
		focus := &s.pop.Farms[event.Farm]
		o.Add(focus.XKm, focus.YKm)
		o.grewToday = true
	})
}

func (all catalogue) addOutlines() {
	for name, count := range map[string]func(*outline) int{
		"num-separate-areas":          (*outline).Parts,
		"num-fragments":               (*outline).Parts,
		"num-holes-filled":            func(o *outline) int { return o.HolesFilled() - o.holesBefore },
		"cumulative-num-holes-filled": (*outline).HolesFilled,
	} {
		all[name] = func(s *sheet, r request) {
			s.eachOutline(func(label string, o *outline) {
				s.addNumber(r, name+label, func() float64 { return float64(count(o)) })
			})
		}
	}
	all["zoneShape"] = func(s *sheet, r request) {
		s.eachOutline(func(label string, o *outline) {
			s.addText(r, r.name+label, func(row []byte) []byte { return appendField(row, wkt.MarshalString(o.Polygons())) })
		})
	}
	all.addExtent("Area", (*outline).ownAreaKm2)
	all.addExtent("Perimeter", (*outline).PerimeterKm)
}

// An extent is a zone's area or perimeter, measured only on the days that it grows.
type extent struct {
	now  float64
	peak peak
}

func (all catalogue) addExtent(noun string, size func(*outline) float64) {
	define := func(name string, add func(s *sheet, r request, name string, e *extent)) {
		all[name] = func(s *sheet, r request) {
			s.eachOutline(func(label string, o *outline) { add(s, r, name+label, s.extent(noun+" of "+label, o, size)) })
		}
	}
	define("zone"+noun, func(s *sheet, r request, name string, e *extent) {
		s.addNumber(r, name, func() float64 { return e.now })
	})
	define("maxZone"+noun, func(s *sheet, r request, name string, e *extent) {
		s.addNumber(r, name, func() float64 { return e.peak.value })
	})
	define("maxZone"+noun+"Day", func(s *sheet, r request, name string, e *extent) { s.addDay(r, name, &e.peak.day) })
	define("finalZone"+noun, func(s *sheet, r request, name string, e *extent) {
		s.addNumber(r, name, s.onLastDay(func() float64 { return e.now }))
	})
}

func (s *sheet) extent(name string, o *outline, size func(*outline) float64) *extent {
	return share(s, name, func() *extent {
		e := new(extent)
		s.onRun = append(s.onRun, func() { *e = extent{} })
		s.onEvening = append(s.onEvening, func() {
			if o.grewToday {
				e.now = size(o)
				e.peak.observe(e.now, s.day)
			}
		})
		return e
	})
}
