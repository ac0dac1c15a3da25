package main

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

const weightedScenarios = `
[[scenario]]
name = "base"
preset = "fmd-peru"
iterations = 81
stop.max_infected = 200
index.spread = "areas"

[[scenario]]
name = "brief"
extends = "base"
stop.max_days = 12
`

// wantMap draws one map, and checks every place against a query that gives place and value.
func (s study) wantMap(want string, flags ...string) {
	s.t.Helper()
	s.run("map", append(flags, "--file", s.path("m.geojson"))...).want(s.t, exitOK)
	var file struct {
		Features []struct {
			Properties struct {
				Area, Province string
				Value          *float64
			}
		}
	}
	if err := json.Unmarshal([]byte(s.read("m.geojson")), &file); err != nil {
		s.t.Fatal(err)
	}
	var rows []string
	for _, feature := range file.Features {
		if p := feature.Properties; p.Province == "" {
			s.t.Errorf("%q: a feature has no province", flags)
		} else if p.Value != nil {
			rows = append(rows, fmt.Sprintf("(coalesce(nullif('%s', ''), '%s'), %e)",
				p.Area, p.Province, *p.Value))
		}
	}
	s.wantRows(`SELECT bool_and(coalesce(abs(got - value) <= 1e-5 * abs(value) + 1e-12, false))
		AND count(*) = count(DISTINCT place)
		FROM (VALUES `+strings.Join(rows, ", ")+`) AS map(place, got)
		FULL JOIN (`+want+`) AS wanted(place, value) USING (place)`,
		"true")
}

func TestMapsOfPlaces(t *testing.T) {
	s := newDemo(t, weightedScenarios)
	s.edit(`province = "region"`, `# no province`)
	s.run("map").want(t, exitOK, "base-reproduction.png", "base-reproduction_alert.png", "base-origin.png",
		"base-per_farm.png", "hot_spots.png")
	s.run("map", "--by", "province").want(t, exitFailure, "boundaries.province")
	s.edit(`# no province`, `province = "region"`)
	s.run("map", "--by", "province", "--layers", "all", "--formats", "geoparquet").want(t, exitOK,
		"base-infections-by-province.parquet", "base-areas-by-province.parquet", "farms-by-province.parquet")

	t.Run("values", func(*testing.T) {
		const (
			infected = `FROM events JOIN iterations USING (scenario, iteration) JOIN farms USING (farm) JOIN areas a USING (area)
				WHERE scenario = 'base' AND event = 'infected' GROUP BY province`
			weights = `(SELECT sum(weight) FROM iterations WHERE scenario = 'base')`
			km2     = `(SELECT sum(km2) FROM areas WHERE province = a.province)`
		)
		base := func(layer string) []string {
			return []string{"--scenario", "base", "--layers", layer, "--by", "province"}
		}
		s.wantMap(`SELECT province, sum(weight) / `+weights+` / `+km2+infected, base("infections")...)
		s.wantMap(`SELECT province, per_farm FROM province_risk WHERE scenario = 'base'`, base("per_farm")...)
		for layer, column := range map[string]string{"reproduction": "r", "reproduction_trade": "by_trade"} {
			s.wantMap(`SELECT province, avg(`+column+`) FROM reproduction JOIN farms USING (farm) JOIN areas USING (area)
				WHERE scenario = 'base' GROUP BY province`, base(layer)...)
		}
		s.wantMap(`SELECT area, major_share FROM origin_risk WHERE scenario = 'base'`,
			"--scenario", "base", "--layers", "origin")
		s.wantMap(`SELECT province, sum(if(scenario = 'base', probability, -probability))
			FROM province_risk GROUP BY province`,
			"--diff", "base,brief", "--layers", "areas", "--by", "province")
		s.wantMap(`SELECT area, coalesce(scenarios_hot, 0) FROM areas LEFT JOIN hot_spots ON place = area`,
			"--layers", "hot_spots")
		const count = `SELECT province, count(*) FROM areas GROUP BY province`
		s.wantMap(count, "--query", count)
		s.wantMap(`SELECT province, sum(animals) / `+km2+` FROM farms JOIN areas a USING (area) GROUP BY province`,
			"--query", "SELECT lon, lat, animals FROM farms", "--by", "province")
		s.run("map", "--query", "SELECT area, km2 FROM areas", "--by", "province").want(t, exitFailure, "select province")
	})

	t.Run("agreement", func(*testing.T) {
		s.wantRows(`SELECT count(*) = 12 AND bool_and(coalesce(abs(m.correlation - a.correlation) < 1e-6,
				m.correlation IS NULL AND a.correlation IS NULL))
			FROM map_agreement m JOIN agreement a
			ON m.scenario = a.scenario AND layer = map || if(level = 'area', '', '-by-province')`, "true")
		s.wantRows(`SELECT count(*) FROM map_classes WHERE layer IN ('reproduction', 'reproduction_alert') AND high = 1`, "4")
	})

	t.Run("notes", func(t *testing.T) {
		for _, c := range []struct {
			flags      []string
			has, lacks string
		}{
			{[]string{"--scenario", "brief", "--layers", "reproduction"}, "not simulated", "cut short"},
			{[]string{"--scenario", "brief"}, "two halves", "not simulated"},
			{[]string{"--scenario", "base", "--layers", "origin"}, "150 farms or more", "not simulated"},
			{[]string{"--diff", "brief,base"}, "on this difference", "not simulated"},
			{[]string{"--diff", "brief,base", "--layers", "reproduction"}, "Their two maps", "halves"},
		} {
			s.run("map", append(c.flags, "--file", s.path("m.svg"))...).want(t, exitOK)
			if picture := s.read("m.svg"); !strings.Contains(picture, c.has) || strings.Contains(picture, c.lacks) {
				t.Errorf("%q should say %q, and not %q", c.flags, c.has, c.lacks)
			}
		}
	})
}
