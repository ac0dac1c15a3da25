package naadsm

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hato-epi/hato/ingest/params"
)

// errVersionNeeded says that a file could be of either version, and that they would treat it differently.
var errVersionNeeded = errors.New("give --model 3 or --model 4 (in a project, naadsm_version)")

// versionOf holds the elements that only one version has.
var versionOf = map[string]int{
	"prob-spread-1km": 3, "trace-back-destruction-model": 3, "trace-back-zone-focus-model": 3, "trace-back-monitor": 3,

	"herd-size-infectious": 4, "mortality": 4, "prevalence-infectious": 4, "movement-proportion": 4, "basic-dcd-model": 4,
	"prophylactic-vaccination-model": 4, "state-table-writer": 4, "full-table-writer": 4, "unit-state-monitor": 4,
	"prob-detect-vs-time-clinical": 4, "prob-detect-vs-time-dead": 4, "prob-report-vs-time-dead": 4,
	"prob-report-clinical-signs-vs-time-since-outbreak": 4, "appraisal-applies-to-dead-units": 4,
	"indemnification-applies-to-dead-units": 4, "carcass-disposal-applies-to-dead-units": 4,
	"cleaning-disinfecting-applies-to-dead-units": 4,
}

func (r *reader) settleVersion(given int, writesTables bool) error {
	switch {
	case given != 0:
		r.Version = given
		if r.declared != 0 && r.declared != given {
			r.Warnings = append(r.Warnings, fmt.Sprintf("%s says that it is for NAADSM %d, but is run as %d", r.file, r.declared, given))
		}
	case r.declared != 0:
		r.Version = r.declared
	case r.onlyIn[4] != "" && r.onlyIn[3] == "":
		r.Version = 4
	case r.onlyIn[3] != "" && r.onlyIn[4] == "":
		r.Version = 3
	default:
		if difference := r.difference(writesTables); difference != "" {
			return fmt.Errorf("%s does not show whether it is for NAADSM 3 or 4, which differ in %s; %w", r.file, difference, errVersionNeeded)
		}
		// Version 4 prints nothing without a table writer, so a file that names outputs and no writer is read as 3.
		if r.Version = 4; writesTables && r.onlyIn[4] == "" {
			r.Version = 3
		}
	}
	for version, name := range r.onlyIn {
		if version != r.Version {
			r.Warnings = append(r.Warnings, fmt.Sprintf("%s: <%s> is not part of NAADSM %d; it works as in %d", r.file, name, r.Version, version))
		}
	}
	if r.Version == 3 {
		r.Model.Rules = params.Rules{InfectByPrevalence: true, QueueVaccinationTwice: true, NegativeDaysAreZero: true}
		r.StateTable = r.StateTable || len(r.Outputs) == 0
	}
	r.Model.Rules.InfectedOnFirstDay, r.Model.Rules.RingsTakeAnyType = true, true
	zones := r.Model.Zones
	r.Model.Rules.ClosedZones = len(zones) > 0 && !slices.ContainsFunc(zones, func(z params.Zone) bool { return z.RadiusKm == 0 })
	return nil
}

// difference names something in the file that the versions treat differently.
func (r *reader) difference(writesTables bool) string {
	m := r.Model
	ships := slices.ContainsFunc(m.Contacts, func(c params.Contact) bool { return c.Kind == params.Direct })
	switch {
	case ships && len(m.Disease.Prevalence)+len(m.Disease.Shedding) > 0:
		return "how prevalence makes a shipment infect"
	case len(m.VaccinationRings) > 0:
		return "how farms queue for vaccination"
	case canBeNegative(m.Disease.LatentDays, m.Disease.SubclinicalDays, m.Disease.ClinicalDays, m.Disease.ImmuneDays):
		return "what a negative draw of days means"
	case writesTables && len(r.Outputs) == 0 && !r.StateTable:
		return "what they print when no output is named"
	}
	return ""
}

func canBeNegative(periods ...params.PerType[params.Distribution]) bool {
	for _, byType := range periods {
		for _, period := range byType {
			if low, _ := period.Bounds(); low < 0 {
				return true
			}
		}
	}
	return false
}
