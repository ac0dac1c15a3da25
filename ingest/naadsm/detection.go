package naadsm

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/params"
)

func (r *reader) zones(elements []*element) {
	highest := 0
	for _, e := range elements {
		zone := params.Zone{Name: r.text(r.need(e, "name")), RadiusKm: r.km(r.need(e, "radius"))}
		level := highest + 1
		if given := e.child("level"); given != nil {
			level = r.whole(given, 0, 1e6)
		}
		highest = max(highest, level)
		r.Model.Zones = slices.DeleteFunc(r.Model.Zones, func(z params.Zone) bool { return strings.EqualFold(z.Name, zone.Name) })
		r.Model.Zones, r.zoneLevels[zone.Name] = append(r.Model.Zones, zone), level
	}
	slices.SortStableFunc(r.Model.Zones, func(a, b params.Zone) int { return cmp.Compare(r.zoneLevels[a.Name], r.zoneLevels[b.Name]) })
}

// zoneOf returns the zone that an element's attribute names, or nil if it names none.
func (r *reader) zoneOf(e *element) *params.Zone {
	name := e.attr("zone")
	if name == "" {
		return nil
	}
	i := slices.IndexFunc(r.Model.Zones, func(z params.Zone) bool { return strings.EqualFold(z.Name, name) })
	if i < 0 {
		r.refuse(e, "names the zone %q, which no <zone-model> defines", name)
		return new(params.Zone)
	}
	return &r.Model.Zones[i]
}

func (r *reader) detection(e *element) {
	types := r.types(e)
	if zone := r.zoneOf(e); zone != nil {
		set(&zone.Detection, types, r.amount(r.need(e, "zone-prob-multiplier")))
		otherwise(zone.Detection, 1)
		return
	}
	if r.Model.Reporting == nil {
		r.Model.Reporting = &params.Reporting{Switch: params.Switch{Enabled: true}}
	}
	reporting := r.Model.Reporting
	setChart := func(values *params.PerType[params.Chart], chart params.Chart) {
		if chart != nil {
			set(values, types, chart)
		} else if !unset(values, types) {
			set(values, types, params.Chart{{0}})
		}
	}
	// The schemas and the engines' own files name these charts differently.
	signs := r.chart(e.child("prob-detect-vs-time-clinical", "prob-report-vs-time-clinical"), unitless, 1)
	deaths := r.chart(e.child("prob-detect-vs-time-dead", "prob-report-vs-time-dead"), unitless, 1)
	report := r.chart(r.need(e, "prob-report-vs-time-since-outbreak", "prob-report-clinical-signs-vs-time-since-outbreak"), unitless, 1)
	if signs == nil && deaths == nil {
		r.refuse(e, "lacks <prob-report-vs-time-clinical>")
	}
	setChart(&reporting.Signs, signs)
	setChart(&reporting.Deaths, deaths)
	setChart(&reporting.Report, report)
	if own := e.child("prob-report-death-from-disease-vs-time-since-outbreak"); own != nil {
		set(&reporting.ReportDeaths, types, r.chart(own, unitless, 1))
	} else if !unset(&reporting.ReportDeaths, types) {
		set(&reporting.ReportDeaths, types, report)
	}
}

func (r *reader) test(e *element) {
	if r.Model.Test == nil {
		r.Model.Test = new(params.Test)
	}
	test, types := r.Model.Test, r.types(e)
	set(&test.Sensitivity, types, r.probability(r.need(e, "sensitivity")))
	set(&test.Specificity, types, r.probability(r.need(e, "specificity")))
	set(&test.DelayDays, types, r.distribution(e.child("delay"), duration))
	otherwise(test.Specificity, 1)
	otherwise(test.DelayDays, point(0))
}

func (r *reader) quarantine(e *element) { set(&r.Model.OnDetection.Quarantine, r.types(e), true) }
func (r *reader) zoneFocus(e *element)  { set(&r.Model.OnDetection.ZoneFocus, r.types(e), true) }
