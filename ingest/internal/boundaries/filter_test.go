package boundaries_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/ingest/internal/ingesttest"
)

func TestFilterTakesOneCountryOfTheWorld(t *testing.T) {
	country := func(code, iso string, west int) string {
		return ingesttest.Feature(fmt.Sprintf(`"code":%q,"ISO_A2":%q`, code, iso),
			fmt.Sprintf(`{"type":"Polygon","coordinates":[[[%d,0],[%d,0],[%[1]d,1]]]}`, west, west+1))
	}
	features := []string{country("1", "BR", -60), country("2", "AU", 130), country("3", "KE", 36), country("4", "PF", -150)}
	_, _, err := ingest.ReadAreas(ingesttest.Project(t, ingesttest.Collection(features...), ""))
	if !strings.Contains(fmt.Sprint(err), `filter = { ISO_A2 = "BR" }`) {
		t.Errorf("with no filter: %v", err)
	}
	broken := ingesttest.Feature(`"code":"1"`, `{"type":"Polygon","coordinates":[[[0,0]]]}`)
	project := ingesttest.Project(t, ingesttest.Collection(append(features, broken)...), "")
	project.Boundaries.Filter = &map[string][]string{"iso_a2": {"br", "KE"}}
	areas, issues, err := ingest.ReadAreas(project)
	if err != nil || len(areas.List) != 2 || areas.List[1].Code != "3" || !strings.Contains(fmt.Sprint(issues), "filter: 3") {
		t.Errorf("%v, %v, %v", areas, issues, err)
	}
	project.Boundaries.Filter = &map[string][]string{"iso_a2": {"BRA"}}
	if _, _, err := ingest.ReadAreas(project); !strings.Contains(fmt.Sprint(err), `did you mean "BR"`) {
		t.Errorf("with a wrong value: %v", err)
	}
}
