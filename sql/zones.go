package sql

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/hato-epi/hato/internal/manifest"
)

// zonesTable has no file: it comes from the parameters that the manifest keeps for each scenario.
const zonesTable = "zone_rules"

type zoneRule struct {
	Name     string  `toml:"name"`
	Enabled  *bool   `toml:"enabled"`
	RadiusKm float64 `toml:"radius_km"`
	Days     int     `toml:"days"` // 0 for a zone that never ends
}

func zonesQuery(steps []manifest.Step) (string, error) {
	rows := []string{"SELECT '' AS scenario, '' AS zone, 0 AS rank, 0::DOUBLE AS radius_km, 0 AS days WHERE false"}
	for _, step := range steps {
		if step.Stage != "simulate" || step.Settings == nil {
			continue
		}
		rules, err := readZoneRules(step.Settings)
		if err != nil {
			return "", fmt.Errorf("the parameters of scenario %q in %s: %w", step.Scenario, manifest.Name, err)
		}
		for i, rule := range rules {
			rows = append(rows, fmt.Sprintf("SELECT %s, %s, %d, '%s'::DOUBLE, nullif(%d, 0)",
				quoteText(step.Scenario), quoteText(rule.Name), i+1, strconv.FormatFloat(rule.RadiusKm, 'g', -1, 64), rule.Days))
		}
	}
	return strings.Join(rows, " UNION ALL "), nil
}

// readZoneRules returns the zones in force, the strictest first.
func readZoneRules(stepSettings json.RawMessage) ([]zoneRule, error) {
	var settings struct {
		Parameters string `json:"parameters"`
	}
	if err := json.Unmarshal(stepSettings, &settings); err != nil {
		return nil, err
	}
	var model struct {
		Protection   zoneRule   `toml:"protection_zone"`
		Surveillance zoneRule   `toml:"surveillance_zone"`
		Lasting      []zoneRule `toml:"zone"`
	}
	if err := toml.Unmarshal([]byte(settings.Parameters), &model); err != nil {
		return nil, err
	}
	model.Protection.Name, model.Surveillance.Name = "protection_zone", "surveillance_zone"
	var rules []zoneRule
	for _, rule := range append([]zoneRule{model.Protection, model.Surveillance}, model.Lasting...) {
		if (rule.Enabled == nil || *rule.Enabled) && (rule.Days > 0 || rule.RadiusKm > 0) {
			rules = append(rules, rule)
		}
	}
	return rules, nil
}
