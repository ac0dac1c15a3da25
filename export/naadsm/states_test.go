package naadsm

import (
	"bytes"
	"strings"
	"testing"

	"github.com/hato-epi/hato/engine"
	scenario "github.com/hato-epi/hato/ingest/naadsm"
	"github.com/hato-epi/hato/ingest/params"
)

// lastRow prints a one-day outbreak, and returns its cells by column.
func lastRow(t *testing.T, p *scenario.Parameters, o *engine.Outbreak) map[string]string {
	t.Helper()
	tables, err := New(p, threeFarms)
	if err != nil {
		t.Fatal(err)
	}
	var text bytes.Buffer
	out := tables.newOutput(&text, true, false)
	o.Iteration, o.Totals.DurationDays = 1, 1
	if err := out.write(o); err != nil {
		t.Fatal(err)
	}
	if err := out.rows.flush(); err != nil {
		t.Fatal(err)
	}
	rows, cells := strings.Fields(text.String()), map[string]string{}
	for i, name := range strings.Split(rows[0], ",") {
		cells[name] = strings.Split(rows[1], ",")[i]
	}
	return cells
}

func TestAnimalsThatShedOnALatentFarmAreSubclinical(t *testing.T) {
	chart := params.PerType[params.Chart]{"dairy cattle": {{0, 0.1}, {1, 0.5}}}
	for _, c := range []struct {
		infectedChart      params.PerType[params.Chart]
		infected, shedding float64
		want               string
	}{
		{nil, 0.3, -1, "1 60"}, {nil, 1, -1, "1 199"}, {nil, 0, -1, "1 0"}, {chart, 0.5, 0.3, "40 60"},
	} {
		p := parametersFor(4, scenario.Output{Name: "tsdA", Frequency: "daily"})
		p.Model.Disease.Prevalence, p.Model.Disease.Shedding = c.infectedChart, chart
		row := lastRow(t, p, &engine.Outbreak{
			Events:      []engine.Event{became(1, 1, params.Latent)},
			Prevalences: []engine.Prevalence{{Day: 1, Farm: 1, Infected: c.infected, Shedding: c.shedding}},
		})
		if got := row["tsdALat"] + " " + row["tsdASubc"]; got != c.want {
			t.Errorf("%+v: latent and subclinical are %s", c, got)
		}
	}
}

func TestCullingADeadFarmCountsAsCleaningUp(t *testing.T) {
	row := lastRow(t, parametersFor(4, scenario.Output{Name: "desnA", Frequency: "daily", BrokenDown: true}),
		&engine.Outbreak{Events: []engine.Event{
			became(1, 0, params.Dead),
			happened(1, 0, engine.Culled, engine.ByRing, 0), happened(1, 2, engine.Culled, engine.ByRing, 0),
		}})
	if row["desnADetDead"] != "10" || row["desnARing"] != "40" || row["desnAAll"] != "50" {
		t.Errorf("got %v", row)
	}
}
