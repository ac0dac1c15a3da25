package boundaries_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/ingest/internal/ingesttest"
)

func TestBoundariesKeepCodesAndProperties(t *testing.T) {
	island := `{"type":"MultiPolygon","coordinates":[[[[2,0,9],[3,0,9],[3,1,9],[2,1,9]]]]}`
	areas, issues, err := ingest.ReadAreas(ingesttest.Project(t, ingesttest.Collection(
		ingesttest.Feature(`"CODE":7.0,"name":"Sur","AREA":2.5,"dept":"05"`, ingesttest.Square),
		ingesttest.Feature(`"CODE":"01","AREA":null,"dept":8`, "null"),
		ingesttest.Feature(`"CODE":7,"name":"Sur"`, island),
		ingesttest.Feature(`"CODE":7,"name":"Sur"`, ingesttest.Square),
		ingesttest.Feature(`"name":"Lake"`, ingesttest.Square)), ""))
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(areas.Columns); got != "[{AREA_2 [] [NaN 2.5]} {dept [8 05] []}]" {
		t.Errorf("columns: %s", got)
	}
	const squareDegreeKm2 = 12308.46
	if south := areas.List[1]; areas.List[0].Name != "01" || south.Code != "7" || math.Abs(south.Km2-2*squareDegreeKm2) > 1 {
		t.Errorf("areas: %v", areas.List)
	}
	for _, want := range []string{"has no CODE", "joined into one area", "repeats", "01 has no geometry", `renamed "AREA_2"`} {
		if !strings.Contains(fmt.Sprint(issues), want) {
			t.Errorf("no %q in %v", want, issues)
		}
	}
}

func TestBoundaryRefusals(t *testing.T) {
	ring := func(points string) string {
		return ingesttest.Collection(ingesttest.Feature(`"code":1`, `{"type":"Polygon","coordinates":[[`+points+`]]}`))
	}
	for want, content := range map[string]string{
		"not valid GeoJSON":      "{",
		"FeatureCollection":      ingesttest.Square,
		`did you mean "codigo"`:  ingesttest.Collection(ingesttest.Feature(`"codigo":1`, ingesttest.Square)),
		`is a "Point"`:           ingesttest.Collection(ingesttest.Feature(`"code":1`, `{"type":"Point","coordinates":[0,0]}`)),
		"both a code and a":      ingesttest.Collection(ingesttest.Feature(`"code":1`, "null"), "null"),
		"row 1: (500000, 0) is":  ring("[500000,0],[1,1],[0,1]"),
		"lacks its longitude":    ring("[0,null],[1,1],[0,1]"),
		"fewer than three":       ring("[0,0]"),
		"not those of a Polygon": ring("0,0"),
		"more than 180°":         ring("[-100,0],[0,0],[100,0],[0,1]"),
		`"B" has the same code`: ingesttest.Collection(
			ingesttest.Feature(`"code":1,"name":"A"`, ingesttest.Square), ingesttest.Feature(`"code":1,"name":"B"`, ingesttest.Square)),
	} {
		if _, _, err := ingest.ReadAreas(ingesttest.Project(t, content, "")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestBoundariesAcrossThe180thMeridian(t *testing.T) {
	for _, east := range []string{"-179.5", "180.5"} {
		square := fmt.Sprintf(`{"type":"Polygon","coordinates":[[[179.5,0],[%s,0],[%[1]s,1],[179.5,1]]]}`, east)
		areas, _, err := ingest.ReadAreas(ingesttest.Project(t, ingesttest.Collection(ingesttest.Feature(`"code":1`, square)), ""))
		if err != nil {
			t.Fatal(err)
		}
		if area := areas.List[0]; math.Abs(area.Km2-12308.46) > 1 || len(area.Shape) != 2 || area.Shape.Bound().Right() != 180 {
			t.Errorf("to %s: %v", east, area)
		}
	}
}
