package export

import (
	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/internal/columnar"
)

const iterationDescription = "The iteration, from 1."

type iterationRow struct {
	iteration int32
	engine.Totals
}

func iterationsTable() columnar.Table[iterationRow] {
	type row = iterationRow
	table := format1IterationsTable()
	table.Columns = append(table.Columns,
		columnar.Float("weight", "What the outbreak counts for in a mean: 1 unless index cases are spread by area.",
			func(r *row) *float64 { return &r.Weight }),
		columnar.Int32("index_farms", "Farms infected on day 0.", func(r *row) *int32 { return &r.IndexFarms }),
		columnar.Int32("culls", "Culls; a restocked farm can be culled again.", func(r *row) *int32 { return &r.Culls }),
		columnar.Int32("vaccinations", "Visits to vaccinate a farm; it can have several.",
			func(r *row) *int32 { return &r.Vaccinations }),
		columnar.Int64("vaccine_doses", "Doses: one for each animal at each visit.",
			func(r *row) *int64 { return &r.VaccineDoses }))
	return table
}

func format1IterationsTable() columnar.Table[iterationRow] {
	type row = iterationRow
	return columnar.Table[row]{
		Name: "iterations", Description: "The totals of each simulated outbreak.",
		Columns: []columnar.Column[row]{
			columnar.Int32("iteration", iterationDescription, func(r *row) *int32 { return &r.iteration }),
			columnar.Int32("infected_farms", "Distinct farms infected, index cases included.", func(r *row) *int32 { return &r.InfectedFarms }),
			columnar.Int64("infected_animals", "Head on the infected farms.", func(r *row) *int64 { return &r.InfectedAnimals }),
			columnar.Int32("duration_days", "Days until the iteration ended.", func(r *row) *int32 { return &r.DurationDays }),
			columnar.Positive("first_detection_day", "The day of the first detection, if any.", func(r *row) *int32 { return &r.FirstDetectionDay }),
			columnar.Text("ended", "extinct, or the stop rule that cut it short.", func(r *row) *engine.Ending { return &r.Ended }),
			columnar.Int32("infections", "Infections; a farm can be infected more than once.", func(r *row) *int32 { return &r.Infections }),
			columnar.Int32("infected_areas", "Areas with an infected farm.", func(r *row) *int32 { return &r.InfectedAreas }),
			columnar.Int32("detected_farms", "Distinct farms detected.", func(r *row) *int32 { return &r.DetectedFarms }),
			columnar.Int32("culled_farms", "Distinct farms culled.", func(r *row) *int32 { return &r.CulledFarms }),
			columnar.Int64("culled_animals", "Head killed, in all culls.", func(r *row) *int64 { return &r.CulledAnimals }),
			columnar.Int32("vaccinated_farms", "Distinct farms vaccinated.", func(r *row) *int32 { return &r.VaccinatedFarms }),
			columnar.Int64("vaccinated_animals", "Head on the vaccinated farms.", func(r *row) *int64 { return &r.VaccinatedAnimals }),
			columnar.Int32("zone_farms", "Farms that were ever in a zone.", func(r *row) *int32 { return &r.ZoneFarms }),
			columnar.Int64("zone_farm_days", "Days spent in zones, summed over farms, until the last zone is lifted.", func(r *row) *int64 { return &r.ZoneFarmDays }),
			columnar.Int32("zone_days", "Days with any farm in a zone, until the last zone is lifted.", func(r *row) *int32 { return &r.ZoneDays }),
			columnar.Int32("tracing_tests", "Serological tests of traced farms.", func(r *row) *int32 { return &r.TracingTests }),
			columnar.Int32("preventive_tests", "Serological tests of farms under preventive testing.", func(r *row) *int32 { return &r.PreventiveTests }),
		},
	}
}

type dayRow struct {
	iteration int32
	counts    engine.Day
}

func dailyTable() columnar.Table[dayRow] {
	type row = dayRow
	return columnar.Table[row]{
		Name: "daily", Description: "Each day's counts of farms.",
		Columns: []columnar.Column[row]{
			columnar.Int32("iteration", iterationDescription, func(r *row) *int32 { return &r.iteration }),
			columnar.Int32("day", "The day of the outbreak.", func(r *row) *int32 { return &r.counts.Day }),
			columnar.Int32("new_infected", "Farms infected that day.", func(r *row) *int32 { return &r.counts.NewInfected }),
			columnar.Int32("new_detected", "Farms detected that day.", func(r *row) *int32 { return &r.counts.NewDetected }),
			columnar.Int32("new_culled", "Farms culled that day.", func(r *row) *int32 { return &r.counts.NewCulled }),
			columnar.Int32("new_vaccinated", "Farms vaccinated that day.", func(r *row) *int32 { return &r.counts.NewVaccinated }),
			columnar.Int32("latent", "Farms infected but not yet infectious.", func(r *row) *int32 { return &r.counts.Latent }),
			columnar.Int32("subclinical", "Farms infectious without signs.", func(r *row) *int32 { return &r.counts.Subclinical }),
			columnar.Int32("clinical", "Farms with clinical signs.", func(r *row) *int32 { return &r.counts.Clinical }),
			columnar.Int32("in_zones", "Farms inside a zone.", func(r *row) *int32 { return &r.counts.InZones }),
		},
	}
}

type eventRow struct {
	iteration int32
	engine.Event
}

func eventsTable(farms []string) columnar.Table[eventRow] {
	type row = eventRow
	return columnar.Table[row]{
		Name: "events", Description: "What happened to each farm.",
		Columns: []columnar.Column[row]{
			columnar.Int32("iteration", iterationDescription, func(r *row) *int32 { return &r.iteration }),
			columnar.Int32("day", "The day; index cases are infected on day 0.", func(r *row) *int32 { return &r.Day }),
			columnar.Label("farm", "The farm's id.", farms, func(r *row) *int32 { return &r.Farm }),
			columnar.Label("event", "What happened.", engine.KindNames(), func(r *row) *engine.Kind { return &r.Kind }),
			columnar.Label("cause", "By which route, or for which reason.", engine.CauseNames(), func(r *row) *engine.Cause { return &r.Cause }),
			columnar.Label("source", "The other farm involved, if any.", farms, func(r *row) *int32 { return &r.Source }),
		},
	}
}
