package census_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/ingest/internal/ingesttest"
)

// censusOutcome returns the counts, issues and error of a census as text.
func censusOutcome(t *testing.T, rows string, spec ingest.CensusSpec) string {
	t.Helper()
	project := ingesttest.Project(t, ingesttest.Collection(ingesttest.Feature(`"code":"01"`, ingesttest.Square),
		ingesttest.Feature(`"code":"02"`, ingesttest.Square), ingesttest.Feature(`"code":"03"`, "null")), "code,head,farms,a,b\n"+rows)
	spec.Path, spec.Area, spec.Species, spec.Animals = "census.csv", "code", "cattle", "head"
	project.Census = []ingest.CensusSpec{spec}
	areas, _, err := ingest.ReadAreas(project)
	if err != nil {
		t.Fatal(err)
	}
	counts, issues, err := ingest.ReadCensus(project, areas)
	text := ""
	for _, c := range counts {
		text += fmt.Sprintf("%s:%s%s=%d ", c.Area, c.Measure, c.Label, c.Value)
	}
	return text + fmt.Sprint(issues, err)
}

func TestCensusRows(t *testing.T) {
	for rows, want := range map[string]string{
		"01,10,2\n02,5,1\n,15,3":     "02:farms=1 [{census.csv 4 the row equals the sum of the others (15 head) left out as a total}",
		"Total,15,\n01,10,2\n02,5,1": "left out as a total",
		"01,10,2\n02,5,1\n,15,4":     "not the sums of the other rows (15 head)",
		"01,10,2\n09,10,2":           `1 row with no area in the boundary file (10 head, 50.0%): "09" (row 3)`,
		"01,10,2\n09,many,2":         `"09" (row 3)`,
		"01,10,2\n09,0,0":            "has no animals or farms of cattle left out",
		"01,10,2\nPreliminary":       "left out as a note",
		"01,10,2":                    "areas with no row for cattle: 02, 03",
		"1,10,2":                     "01:farms=2 [{census.csv 0 area codes that differ from the boundaries' only in leading zeros: 1",
		"01,10,2\n01,4,1":            "already counted in census.csv, row 2",
		"03,10,2":                    "no polygon for this area",
		"01,,2\n02,5,x":              "with skip\ncensus.csv, row 3, column \"farms\", value \"x\"",
		"":                           "no rows under the header",
	} {
		if got := censusOutcome(t, rows, ingest.CensusSpec{Farms: "farms"}); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", rows, got, want)
		}
	}
}

func TestCensusKeys(t *testing.T) {
	type classes = map[string]string
	for want, spec := range map[string]ingest.CensusSpec{
		"01:farms=3 02:animals=1 02:farms=1": {MeanHerd: 40},
		"one farm for every 40 head":         {MeanHerd: 40},
		"9=3 01:size_class10+=4 01:farms=7":  {SizeClasses: classes{"10+": "b", "1-9": "a"}},
		"01:categoryyoung=7":                 {Farms: "farms", Categories: map[string][]string{"young": {"a", "b"}}},
		"named twice":                        {Farms: "farms", Categories: map[string][]string{"young": {"a"}, "old": {"A"}}},
		"must name a column":                 {Farms: "farms", Categories: map[string][]string{"young": {}}},
		"01:animals=110 02:animals=1 [":      {},
		"does not count farms; remove":       {Farms: "farms", MeanHerd: 4},
		"not a range of head":                {SizeClasses: classes{"small": "a"}},
		"holds no herd":                      {SizeClasses: classes{"9-1": "a"}},
		"overlap":                            {SizeClasses: classes{"1-50": "a", "50+": "b"}},
		`did you mean "farms"`:               {Farms: "frams"},
	} {
		if got := censusOutcome(t, "01,110,7,3,4\n02,1,1,1,0", spec); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
