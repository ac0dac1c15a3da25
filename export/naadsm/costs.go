package naadsm

import (
	"strconv"

	"github.com/hato-epi/hato/engine/costs"
)

func cullingCost(d *costs.Day) float64 {
	return d.Appraisal + d.Euthanasia + d.Indemnity + d.Disposal + d.Cleaning
}

func vaccinationCost(d *costs.Day) float64 { return d.VaccinationSetup + d.Vaccination }

func (all catalogue) addCosts() {
	for _, item := range []struct {
		name, formerName string
		amount           func(*costs.Day) float64
	}{
		{"destrAppraisal", "appraisal-cost", func(d *costs.Day) float64 { return d.Appraisal }},
		{"destrEuthanasia", "euthanasia-cost", func(d *costs.Day) float64 { return d.Euthanasia }},
		{"destrIndemnification", "indemnification-cost", func(d *costs.Day) float64 { return d.Indemnity }},
		{"destrDisposal", "carcass-disposal-cost", func(d *costs.Day) float64 { return d.Disposal }},
		{"destrCleaning", "cleaning-and-disinfecting-cost", func(d *costs.Day) float64 { return d.Cleaning }},
		{"destrSubtotal", "", cullingCost},
		{"vaccSetup", "", func(d *costs.Day) float64 { return d.VaccinationSetup }},
		{"vaccVaccination", "", func(d *costs.Day) float64 { return d.Vaccination }},
		{"vaccSubtotal", "vaccination-cost", vaccinationCost},
		{"costSurveillance", "surveillance-cost", func(d *costs.Day) float64 { return d.Surveillance }},
		{"costsTotal", "total-cost", func(d *costs.Day) float64 { return cullingCost(d) + vaccinationCost(d) + d.Surveillance }},
	} {
		all[item.name] = cost(item.amount, true)
		if item.formerName != "" {
			all[item.formerName] = cost(item.amount, false)
			all["cumulative-"+item.formerName] = cost(item.amount, true)
		}
	}
}

// cost sums an amount from day 1 if cumulative, and otherwise from the last report.
func cost(amount func(*costs.Day) float64, cumulative bool) variable {
	return func(s *sheet, r request) {
		days := s.dailyCosts()
		var sum float64
		s.onRun = append(s.onRun, func() { sum = 0 })
		s.onEvening = append(s.onEvening, func() {
			if int(s.day) <= len(*days) {
				sum += amount(&(*days)[s.day-1])
			}
		})
		s.addText(r, r.name, func(row []byte) []byte {
			row = strconv.AppendFloat(row, sum, 'f', 2, 64)
			if !cumulative {
				sum = 0
			}
			return row
		})
	}
}

func (s *sheet) dailyCosts() *[]costs.Day {
	return share(s, "costs", func() *[]costs.Day {
		days := new([]costs.Day)
		if s.parameters.Model.Costs != nil {
			var ledger *costs.Ledger
			ledger, s.err = costs.Daily(s.parameters.Model, s.pop)
			s.onRun = append(s.onRun, func() { *days = ledger.Days(s.outbreak) })
		}
		return days
	})
}
