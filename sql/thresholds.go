package sql

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/manifest"
)

// thresholdsTable has no file: it holds the major_farms that the manifest keeps for each scenario.
const thresholdsTable = "thresholds"

// format1MajorFarms serves results that were made without the key.
const format1MajorFarms = 150

func thresholdsQuery(steps []manifest.Step) (string, error) {
	var rows []string
	for _, step := range steps {
		if !slices.ContainsFunc(step.Files, func(file manifest.File) bool { return file.Table == "iterations" }) {
			continue
		}
		settings := struct {
			MajorFarms int `json:"major_farms"`
		}{format1MajorFarms}
		if step.Settings != nil {
			if err := json.Unmarshal(step.Settings, &settings); err != nil {
				return "", fmt.Errorf("the settings of scenario %q in %s: %w", step.Scenario, manifest.Name, err)
			}
		}
		rows = append(rows, fmt.Sprintf("(%s, %d)", quoteText(step.Scenario), settings.MajorFarms))
	}
	return "SELECT DISTINCT * FROM (VALUES " + strings.Join(rows, ", ") + ") AS listed(scenario, major_farms)", nil
}
