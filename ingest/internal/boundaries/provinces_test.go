package boundaries_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/ingest/internal/ingesttest"
)

func TestProvinces(t *testing.T) {
	isDept := func(c ingest.AreaColumn) bool { return c.Name == "DEPT" }
	boundaries := func(extra string) string {
		return ingesttest.Collection(
			ingesttest.Feature(`"code":"1","name":"Sur","DEPT":"Alto","n":5,"AREA":"West","void":""`+extra, ingesttest.Square),
			ingesttest.Feature(`"code":"2","name":"Alto","DEPT":"ALTO","n":6`, ingesttest.Square))
	}
	for _, c := range []struct{ key, extra, want string }{
		{"", "", "false|Sur|Alto|"},
		{"", `,"Province":"Mar"`, "true|Sur (Mar)|Alto|"},
		{"", `,"province":7`, "false|Sur|Alto|"},
		{"province", `,"province":7`, "true|Sur (7)|Alto|"},
		{"dept", "", "true|Sur (Alto)|Alto|"},
		{"n", "", "true|Sur (5)|Alto (6)|"},
		{"code", "", "true|Sur (1)|Alto (2)|"},
		{"AREA", "", "true|Sur (West)|Alto|"},
		{"AREA", "", "areas with no province: 2"},
		{"DEPT", `,"province":"Mar"`, "true|Sur (Alto)|Alto|"},
		{"DEPT", `,"province":"Mar"`, `renamed "province_2"`},
		{"DPET", "", `boundaries.province: the areas have no column "DPET"`},
		{"void", "", "is empty in every area"},
	} {
		project := ingesttest.Project(t, boundaries(c.extra), "")
		project.Boundaries.Province = c.key
		areas, _, err := ingest.ReadAreas(project)
		if err != nil {
			t.Fatal(err)
		}
		issues, err := ingest.AddAreaTables(project, areas)
		got := fmt.Sprintf("%t|%s|%s|%v %v", areas.HasProvinces(), areas.Label(0), areas.Label(1), issues, err)
		if !strings.Contains(got, c.want) || !slices.ContainsFunc(areas.Columns, isDept) {
			t.Errorf("province = %q with %s: got %s, want %s", c.key, c.extra, got, c.want)
		}
	}
}
