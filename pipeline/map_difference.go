package pipeline

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hato-epi/hato/export/maps"
	"github.com/hato-epi/hato/internal/words"
)

// differenceSheet returns a layer of scenario a minus the same of b.
func (s *session) differenceSheet(layer, by string, a, b *scenarioResults) (sheet, error) {
	first, errFirst := s.scenarioSheet(layer, by, a, a, b)
	second, errSecond := s.scenarioSheet(layer, by, b, a, b)
	if err := cmp.Or(errFirst, errSecond); err != nil {
		return sheet{}, err
	}
	both := func(of sample) (*maps.Layer, *maps.Layer, error) {
		one, errOne := first.compute(of)
		other, errOther := second.compute(of)
		return one, other, cmp.Or(errOne, errOther)
	}
	one, other, err := both(allIterations)
	if err != nil {
		return sheet{}, err
	}
	made := first
	made.subtitle += fmt.Sprintf(". Difference: %s minus %s", a.name, b.name)
	made.units = strings.Replace(first.units, "%", "% points", 1)
	made.notes = []string{fmt.Sprintf("Above zero, %s has more; below zero, %s has. %s",
		a.name, b.name, describeLikeness(one.Correlation(other)))}
	if first.halvesOf == "" {
		made.notes = append(made.notes, computedNote)
	} else {
		made.halvesOf = "this difference"
		made.notes = slices.Concat(made.notes, prefixed(a.name, first.notes), prefixed(b.name, second.notes))
	}
	made.notes = slices.Concat(made.notes, a.endingsNote(layer, a.name+": "), b.endingsNote(layer, b.name+": "))
	made.notes = words.AppendNew(words.AppendNew(made.notes, a.labelsOf(layer)), b.labelsOf(layer))
	made.compute = func(of sample) (*maps.Layer, error) {
		if of == allIterations {
			return one.Minus(other), nil
		}
		oneHalf, otherHalf, err := both(of)
		if err != nil {
			return nil, err
		}
		return oneHalf.Minus(otherHalf), nil
	}
	return made, nil
}

func prefixed(scenario string, notes []string) (named []string) {
	for _, note := range notes {
		named = append(named, scenario+": "+note)
	}
	return named
}

func describeLikeness(correlation float64) string {
	verdict := "agree well"
	switch {
	case math.IsNaN(correlation):
		return "The patterns of their two maps cannot be compared: one has too few places, or the same value everywhere."
	case correlation < fairAgreement:
		verdict = "agree poorly"
	case correlation < goodAgreement:
		verdict = "agree fairly well"
	}
	return fmt.Sprintf("Their two maps %s on which places are higher (correlation %s).",
		verdict, formatCorrelation(correlation))
}
