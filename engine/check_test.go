package engine

import (
	"strings"
	"testing"
)

func TestAChartNeedsADiseaseThatEnds(t *testing.T) {
	for keys, refused := range map[string]bool{
		"disease.prevalence = [[0, 0], [1, 1]]":                          true,
		"disease.shedding = [[0, 0], [1, 1]]":                            true,
		"disease.prevalence = 0.5":                                       false,
		"disease = { prevalence = [[0, 0], [1, 1]], clinical_days = 9 }": false,
		"types = ['pigs']\ndisease.prevalence.pigs = [[0, 0], [1, 1]]":   false,
	} {
		_, err := New(NewWorld(inRow(0), nil), layered(t, clinicalAtOnce, keys), Index{Count: 1})
		if refused != (err != nil) || refused && !strings.Contains(err.Error(), "clinical_days") {
			t.Errorf("%s: %v", keys, err)
		}
	}
}
