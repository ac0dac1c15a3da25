package main

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"
	"testing"
)

const twoMappedScenarios = quickScenario + `
[[scenario]]
name = "brief"
preset = "fmd-peru"
iterations = 10
stop.max_days = 12
`

// mappedValues reads the values of a GeoJSON map.
func (s study) mappedValues(name string) (values []float64) {
	s.t.Helper()
	var file struct {
		Features []struct{ Properties struct{ Value float64 } }
	}
	if err := json.Unmarshal([]byte(s.read(name)), &file); err != nil {
		s.t.Fatal(err)
	}
	for _, feature := range file.Features {
		values = append(values, feature.Properties.Value)
	}
	return values
}

func TestMaps(t *testing.T) {
	s := newDemo(t, twoMappedScenarios)
	s.run("map", "--query", "FROM farms").want(t, exitFailure, "no results")
	s.run("map", "--layers", "all", "--formats", "geotiff").want(t, exitOK, "base-onward.tif", "farms_pigs.tif", "centrality.tif")

	t.Run("layers add up to what they smooth", func(*testing.T) {
		for layer, total := range map[string]string{
			"infections": "count(*) / 25 FROM events WHERE scenario = 'base' AND event = 'infected'",
			"onward":     "count(*) / 25 FROM transmissions WHERE scenario = 'base'",
			"farms":      "count(*) FROM farms",
			"farms_pigs": "count(DISTINCT farm) FROM herds WHERE species = 'pigs'",
			"centrality": "sum(in_degree + out_degree) FROM centrality",
		} {
			s.wantRows(`SELECT abs(sum(density * cell_km ** 2) / (SELECT `+total+`) - 1) < 0.03
				FROM risk_grid WHERE coalesce(scenario, 'base') = 'base' AND layer = '`+layer+`'`, "true")
		}
		s.wantRows(`SELECT max(abs(r.density * f.density / i.density - 1)) < 1e-9
			FROM risk_grid r JOIN risk_grid i USING (scenario, lon, lat) JOIN risk_grid f USING (lon, lat)
			WHERE r.layer = 'relative' AND i.layer = 'infections' AND f.layer = 'farms'`, "true")
		s.wantRows(`SELECT bool_and(coalesce(density > low AND density <= high, false)) FROM risk_grid g LEFT JOIN map_classes c
			ON g.scenario IS NOT DISTINCT FROM c.scenario AND g.layer = c.layer AND g.class = c.class`, "true")
	})

	t.Run("a difference is the first minus the second", func(t *testing.T) {
		s.run("map", "--diff", "brief,base", "--file", s.path("d.geojson")).want(t, exitOK)
		var got float64
		for _, value := range s.mappedValues("d.geojson") {
			got += value
		}
		text := s.sql(`SELECT sum(if(scenario = 'brief', density, -density)) FROM risk_grid WHERE layer = 'infections'`).stdout
		if want, _ := strconv.ParseFloat(strings.TrimSpace(text[strings.Index(text, "\n"):]), 64); !(math.Abs(got/want-1) < 1e-6) {
			t.Errorf("the cells add up to %g, want %g", got, want)
		}
	})

	t.Run("single maps keep their notes", func(t *testing.T) {
		for _, flags := range [][]string{
			{"--diff", "brief,base", "--layers", "areas"},
			{"--scenario", "brief", "--layers", "areas", "--breaks", "0.1,0.2"},
			{"--query", "SELECT area, probability FROM area_risk WHERE scenario = 'brief';"},
		} {
			s.run("map", append(flags, "--file", s.path("m.svg"))...).want(t, exitOK)
			if picture := s.read("m.svg"); !strings.Contains(picture, "understate") || !strings.Contains(picture, "made up") {
				t.Errorf("%q lost its notes", flags)
			}
		}
		s.run("map", "--query", "SELECT lon, lat, nullif(animals, 1) FROM farms", "--formats", "geotiff").want(t, exitOK, "left out for a NULL", "query.tif")
	})

	t.Run("refusals", func(t *testing.T) {
		for want, flags := range map[string][]string{
			"select lon, lat and a weight": {"--query", "FROM farms"},
			"more than once":               {"--query", "SELECT area, probability FROM area_risk"},
			`no area "nowhere"`:            {"--query", "SELECT 'nowhere' AS area, 1"},
			"not swapped":                  {"--query", "SELECT lon + 20 AS lon, lat FROM farms LIMIT 9"},
			"nothing to map":               {"--query", "SELECT lon, lat FROM farms LIMIT 0"},
			`scenario "other"`:             {"--diff", "base,other"},
			"the species are":              {"--layers", "farms_cats", "--file", s.path("m.png")},
			"has no GeoTIFF":               {"--layers", "areas", "--scenario", "base", "--file", s.path("m.tif")},
			"project's results":            {"--layers", "farms", "--file", s.path("out/farms.parquet")},
		} {
			s.run("map", flags...).want(t, exitFailure, want)
		}
		for _, flags := range [][]string{{"--diff", "base"}, {"--palette", "rainbow"}, {"--breaks", "2,1"}, {"--classes", "1"}, {"--cell", "NaN"}} {
			s.run("map", flags...).want(t, exitUsage, strings.TrimPrefix(flags[0], "--"))
		}
	})

	s.write("hato.toml", s.read("hato.toml")+"breaks = [0.001, 0.002]\n")
	s.run("map").want(t, exitOK, "base-infections.png", "base-infections.tif", "base-areas.png")
	s.wantRows(`SELECT list(low ORDER BY class) = [0, 0.001, 0.002] FROM map_classes WHERE scenario = 'base' AND layer = 'infections'`, "true")
	if s.exists("out/maps/base-onward.tif") {
		t.Error("a map of other settings remains")
	}
}
