package engine

import (
	"slices"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
)

// reporting is NAADSM's detection. A clinical or dead farm is detected with the probability of noticing, which
// goes by its days in that state, times that of reporting, which goes by the days since the first detection.
// Inside a zone, what is noticed is always reported, and the zone's multiplier applies.
// As in NAADSM, a farm that only a test has found can still be reported, which is a second detection.
type reporting struct {
	*epidemic
	signs, deaths, report, reportDeaths []params.Chart
}

func installReporting(e *epidemic) {
	p := e.model.Reporting
	if p == nil {
		p = new(params.Reporting)
	}
	d := &reporting{
		epidemic:     e,
		signs:        orZero(prodtype.Optional(e.types, "reporting.signs", p.Signs)),
		deaths:       orZero(prodtype.Optional(e.types, "reporting.deaths", p.Deaths)),
		report:       orZero(prodtype.Optional(e.types, "reporting.report", p.Report)),
		reportDeaths: orZero(prodtype.Optional(e.types, "reporting.report_deaths", p.ReportDeaths)),
	}
	e.reporting = d
	if p.Enabled {
		e.on.detect = append(e.on.detect, d.watch)
	}
}

func (d *reporting) watch() {
	for _, r := range d.infected {
		if d.states[r.farm] == clinical && (!d.known(r) || r.onlyTested) {
			d.consider(r)
		}
	}
	d.died = slices.DeleteFunc(d.died, func(r *record) bool { return d.states[r.farm] != dead || d.known(r) })
	for _, r := range d.died {
		d.consider(r)
	}
}

func (d *reporting) consider(r *record) {
	switch probability, cause := d.probability(r); {
	case !d.chance(forReporting, r.farm, probability):
	case d.known(r):
		d.announce(r, cause)
	default:
		d.detect(r, cause)
	}
}

func (d *reporting) probability(r *record) (float64, Cause) {
	noticed, cause := d.noticing(r)
	if multiplier, inZone := d.zones.vigilance(r.farm); inZone {
		return noticed * multiplier, cause
	}
	kind := d.farms[r.farm].Type
	report := d.report[kind]
	if cause == ByDeaths && d.reportDeaths[kind] != nil {
		report = d.reportDeaths[kind]
	}
	return noticed * report.At(d.daysSinceDetection()), cause
}

// noticing returns the probability that someone on a farm today notices disease, and by what.
func (d *reporting) noticing(r *record) (float64, Cause) {
	kind, days := d.farms[r.farm].Type, float64(d.day-r.stateDay)
	switch d.states[r.farm] {
	case clinical:
		return d.signs[kind].At(days), ByClinicalSigns
	case dead:
		return d.deaths[kind].At(days), ByDeaths
	}
	return 0, NoCause
}
