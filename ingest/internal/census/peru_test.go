package census_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/testenv"
)

func TestPeruExampleEqualsTheYearbook(t *testing.T) {
	project, err := ingest.ReadProject("../../../data/examples/peru")
	if err != nil {
		t.Fatal(err)
	}
	project.Path = testenv.Shared(t, "data/peru/hato.toml")
	areas, counts, issues, err := readAreasAndCensus(project)
	if err != nil {
		t.Fatal(err)
	}
	columns := map[string]ingest.AreaColumn{}
	for _, column := range areas.Columns {
		columns[column.Name] = column
	}
	department := columns["NOMBDEP"].Text // the boundary file's own, which the project does not use
	altitude := columns["altitude"].Numbers
	positions := map[string]int{}
	for i, area := range areas.List {
		positions[area.Code] = i
	}
	national, cattle := map[string]int64{}, map[string]int64{}
	for _, c := range counts {
		at := positions[c.Area]
		national[c.Species] += c.Value
		if c.Species == "cattle" {
			cattle[department[at]] += c.Value
		}
		camelid := c.Species == "alpacas" || c.Species == "llamas"
		if c.Value > 0 && (len(areas.List[at].Shape) == 0 || camelid && !(altitude[at] >= 3000) && department[at] != "PIURA") {
			t.Errorf("%d %s in %s, at %g m", c.Value, c.Species, c.Area, altitude[at])
		}
	}
	want := map[string]int64{"cattle": 5842166, "sheep": 11278083, "goats": 1749263, "pigs": 3519668, "alpacas": 4545820, "llamas": 1056907}
	if !maps.Equal(national, want) {
		t.Errorf("got %v, want %v", national, want)
	}
	for name, head := range map[string]int64{"CAJAMARCA": 662221, "APURIMAC": 292266, "LIMA": 269830, "PUNO": 746265, "CALLAO": 0} {
		if cattle[name] != head {
			t.Errorf("%s has %d cattle, want %d", name, cattle[name], head)
		}
	}
	parts := 0
	for _, issue := range issues {
		t.Log(issue)
		if strings.Contains(issue.Problem, "is a part of") {
			parts++
		}
	}
	if parts != 5 {
		t.Errorf("%d sub-regions were left out, want 5", parts)
	}
}

func readAreasAndCensus(project *ingest.Project) (*ingest.Areas, []ingest.Count, []ingest.Issue, error) {
	areas, _, err := ingest.ReadAreas(project)
	if err != nil {
		return nil, nil, nil, err
	}
	joined, err := ingest.AddAreaTables(project, areas)
	if err != nil {
		return nil, nil, nil, err
	}
	counts, issues, err := ingest.ReadCensus(project, areas)
	return areas, counts, append(joined, issues...), err
}
