package naadsm

import (
	"bytes"
	"encoding/csv"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hato-epi/hato/engine"
	scenario "github.com/hato-epi/hato/ingest/naadsm"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/population"
)

var threeFarms = &population.Population{
	Types: []string{"dairy cattle", "llamas"},
	Farms: []population.Farm{{ID: "a", Animals: 10}, {ID: "b,1", Animals: 200, XKm: 1}, {ID: "c", Animals: 40, Type: 1, XKm: 30}},
}

func happened(day, farm int32, kind engine.Kind, cause engine.Cause, detail uint16) engine.Event {
	return engine.Event{Day: day, Farm: farm, Source: engine.NoFarm, Kind: kind, Cause: cause, Detail: detail}
}

func became(day, farm int32, state params.State) engine.Event {
	return happened(day, farm, engine.Kind(slices.Index(engine.KindNames(), state.String())), engine.NoCause, 0)
}

// story has farm a infect b, which is found, ringed by zones and culled; c is queued twice and vaccinated once.
func story() *engine.Outbreak {
	return &engine.Outbreak{
		Totals: engine.Totals{DurationDays: 8, Ended: engine.MaxDays},
		Events: []engine.Event{
			happened(0, 0, engine.Infected, engine.ByIndex, 0), became(1, 0, params.Clinical),
			{Day: 1, Farm: 1, Source: 0, Kind: engine.Infected, Cause: engine.ByDirectContact},
			became(2, 1, params.Latent), became(3, 1, params.Clinical),
			happened(3, 1, engine.Detected, engine.ByClinicalSigns, 0), happened(3, 1, engine.CullQueued, engine.ByDetection, 0),
			happened(3, 0, engine.Traced, engine.ByTraceInDirect, 0), happened(3, 2, engine.TraceMissed, engine.ByTraceOutIndirect, 0),
			happened(3, 2, engine.VaccinationQueued, engine.ByRing, 0), happened(4, 2, engine.VaccinationQueued, engine.ByRing, 0),
			happened(4, 1, engine.ZoneDeclared, engine.NoCause, 0), happened(4, 1, engine.ZoneChanged, engine.NoCause, 0),
			happened(3, 0, engine.Examined, engine.ByTraceInDirect, 1), happened(5, 0, engine.Tested, engine.ByTraceInDirect, engine.FalseNegative),
			happened(5, 1, engine.Culled, engine.ByDetection, 2), became(6, 1, params.Destroyed),
			happened(6, 2, engine.Vaccinated, engine.ByRing, 3), happened(7, 2, engine.VaccinationCancelled, engine.ByRing, 3),
		},
		Prevalences: []engine.Prevalence{{Day: 2, Farm: 1, Infected: 0.001, Shedding: 0}, {Day: 3, Farm: 1, Infected: 0.5, Shedding: 0.2}},
	}
}

func parametersFor(version int, outputs ...scenario.Output) *scenario.Parameters {
	model := &params.Model{Types: []string{"goats"}, Zones: []params.Zone{{Name: "red zone", RadiusKm: 0.5}}}
	model.Disease.Prevalence = params.PerType[params.Chart]{"dairy cattle": {{0, 0.1}, {1, 0.5}}}
	return &scenario.Parameters{Model: model, Version: version, RatioDays: 1, Outputs: outputs}
}

// tabulate prints the story twice on one sheet, and returns each column's cells joined with "|".
func tabulate(t *testing.T, parameters *scenario.Parameters) map[string]string {
	t.Helper()
	tables, err := New(parameters, threeFarms)
	if err != nil {
		t.Fatal(err)
	}
	var text bytes.Buffer
	out, outbreak := tables.newOutput(&text, true, tables.showStates), story()
	for outbreak.Iteration = 1; outbreak.Iteration <= 2; outbreak.Iteration++ {
		if err := out.write(outbreak); err != nil {
			t.Fatal(err)
		}
	}
	if err := out.rows.flush(); err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(&text).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	columns := map[string]string{}
	for i, name := range rows[0] {
		var cells []string
		for _, row := range rows[1:] {
			cells = append(cells, row[i])
		}
		if _, twice := columns[name]; twice {
			t.Errorf("two columns are called %s", name)
		}
		if name != "Run" && name != "clock-time" && !slices.Equal(cells[:8], cells[8:]) {
			t.Errorf("%s remembers the run before: %q", name, cells)
		}
		columns[name] = strings.Join(cells[:8], "|")
	}
	return columns
}

func TestVariables(t *testing.T) {
	for _, c := range []struct {
		version                           int
		variable, frequency, column, want string
	}{
		{3, "infnU", "daily", "infnUAll", "1|0|0|0|0|0|0|0"},
		{4, "infnU", "daily", "infnUAll", "0|1|0|0|0|0|0|0"},
		{4, "infcA", "daily", "infcAIniDairyCattle", "10|10|10|10|10|10|10|10"},
		{4, "infcA", "weekly", "infcADir", "||||||200|200"},
		{4, "desnU", "daily", "desnURingGoats", "0|0|0|0|0|0|0|0"},
		{3, "infections", "weekly", "infections", "||||||0,0->1|"},
		{3, "num-units-detected-by-production-type", "daily", "detnUDairyCattle", "0|0|1|0|0|0|0|0"},
		{4, "trnAp", "weekly", "trnAAllp", "||||||50|0"},
		{4, "tstcU", "daily", "tstcUDirBack", "0|0|1|1|1|1|1|1"},
		{4, "tstcUFalseNeg", "daily", "tstcUFalseNeg", "0|0|0|0|1|1|1|1"},
		{4, "trcU", "once", "trcUAll", "|||||||1"},
		{4, "firstDestruction", "daily", "firstDestructionDet", "||||5|5|5|5"},
		{3, "firstDetAInf", "daily", "firstDetAInfAll", "||200|200|200|200|200|200"},
		{4, "ratio", "daily", "ratio", "|1|0|||||"},
		{3, "vacwU", "daily", "vacwULlamas", "0|0|1|2|2|1|0|0"},
		{3, "vacwADaysInQueue", "daily", "vacwADaysInQueue", "0|0|0|40|80|120|160|160"},
		{3, "vacwUMaxDay", "daily", "vacwUMaxDay", "||3|4|4|4|4|4"},
		{4, "deswUTimeAvg", "daily", "deswUTimeAvg", "||||2|2|2|2"},
		{3, "tsdA", "daily", "tsdALat", "0|200|0|0|0|0|0|0"},
		{4, "tsdA", "daily", "tsdALat", "0|1|60|0|0|0|0|0"},
		{3, "all-units-states", "daily", "b,1", "S|L|C|C|C|D|D|D"},
		{4, "all-units-states", "daily", "b,1", "S|S199L1|S100L60C40|C|C|D|D|D"},
		{4, "unitsInZone", "daily", "unitsInZoneBackground", "3|3|3|2|2|2|2|2"},
		{4, "animalDaysInZone", "daily", "animalDaysInZoneRedZone", "0|0|0|200|400|400|400|400"},
		{4, "maxZoneAreaDay", "daily", "maxZoneAreaDayRedZone", "|||4|4|4|4|4"},
		{4, "outbreakDuration", "daily", "outbreakDuration", "|||||||"},
	} {
		columns := tabulate(t, parametersFor(c.version, scenario.Output{Name: c.variable, Frequency: c.frequency, BrokenDown: true}))
		if got := columns[c.column]; got != c.want {
			t.Errorf("version %d, %s %s: %q, want %q", c.version, c.frequency, c.column, got, c.want)
		}
	}
}

func TestAVariableIsTheSameAloneAndAmongAllOthers(t *testing.T) {
	var outputs []scenario.Output
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		if name != "clock-time" {
			outputs = append(outputs, scenario.Output{Name: name, Frequency: "daily", BrokenDown: true})
		}
	}
	together := tabulate(t, parametersFor(4, outputs...))
	for _, output := range outputs {
		alone := tabulate(t, parametersFor(4, output))
		if len(alone) <= 2 {
			t.Errorf("%s has no column", output.Name)
		}
		for name, cells := range alone {
			if cells != together[name] {
				t.Errorf("%s is %q alone, but %q among the others", name, cells, together[name])
			}
		}
	}
}

func TestOnlyWhatIsNeededIsRecorded(t *testing.T) {
	for name, want := range map[string]int{"infcU": 0, "tsdU": 0, "trnUp": 0, "adqnU": 1, "exposures": 1, "tsdA": 1} {
		tables, err := New(parametersFor(4, scenario.Output{Name: name, Frequency: "daily"}), threeFarms)
		if err != nil || len(tables.Options()) != want {
			t.Errorf("%s: error %v, or not %d options", name, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, output := range map[string]scenario.Output{
		`unknown output variable "firstDetecton"; did you mean "firstDetection"?`: {Name: "firstDetecton", Frequency: "daily"},
		`output variable "infcU" has the frequency "hourly"`:                      {Name: "infcU", Frequency: "hourly"},
	} {
		if _, err := New(parametersFor(4, output), threeFarms); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestRunsAreWrittenInOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var text bytes.Buffer
		w, begun := newOrderedWriter(&text, []byte("head ")), map[int]bool{}
		for _, run := range rapid.Permutation([]int{1, 1, 2, 2, 3, 3, 4, 4}).Draw(t, "halves") {
			if err := w.write(run, []byte{byte('0' + run)}, begun[run]); err != nil {
				t.Fatal(err)
			}
			begun[run] = true
		}
		if err := w.flush(); err != nil || text.String() != "head 11223344" {
			t.Fatalf("%q, %v", text.String(), err)
		}
	})
}
