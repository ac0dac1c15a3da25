package engine

import (
	"testing"

	"github.com/hato-epi/hato/population"
)

func TestFarmsCountOnceAndDosesEachTime(t *testing.T) {
	counter := newTally([]population.Farm{{Animals: 10}, {Animals: 200}, {Animals: 3000}})
	o := &Outbreak{Events: []Event{
		{Day: 0, Farm: 2, Kind: Vaccinated}, // before the outbreak
		{Day: 1, Farm: 0, Kind: Vaccinated}, {Day: 2, Farm: 1, Kind: Vaccinated}, {Day: 3, Farm: 0, Kind: Vaccinated},
		{Day: 4, Farm: 1, Kind: Culled}, {Day: 5, Farm: 1, Kind: Restocked}, {Day: 6, Farm: 1, Kind: Culled},
	}}
	want := Totals{
		VaccinatedFarms: 2, VaccinatedAnimals: 210, Vaccinations: 3, VaccineDoses: 220,
		CulledFarms: 1, CulledAnimals: 400, Culls: 2, DurationDays: 6, Ended: Extinct, Weight: 1,
	}
	for range 2 { // nothing is left over for the next outbreak
		if counter.count(o, 6, Extinct); o.Totals != want {
			t.Errorf("got %+v, want %+v", o.Totals, want)
		}
	}
}
