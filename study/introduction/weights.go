package introduction

import (
	"errors"
	"fmt"

	"github.com/hato-epi/hato/engine/risk/introduction"
	"github.com/hato-epi/hato/pipeline"
	"github.com/hato-epi/hato/population"
)

// introductionWeights shares each area's expected introductions equally among its farms that can be index cases.
// Routes that name no area go to any of them.
func introductionWeights(j *pipeline.Job, s *pipeline.Setup) ([]float64, error) {
	risks, err := j.In.ReadIntroduction()
	if err != nil {
		return nil, err
	}
	candidates := s.Candidates
	if candidates == nil {
		for i := range s.Farms.Farms {
			if s.Farms.Farms[i].Animals > 0 {
				candidates = append(candidates, int32(i))
			}
		}
	}
	codeOf := func(farm int32) string {
		if area := s.Farms.Farms[farm].Area; area != population.NoArea {
			return s.Areas.List[area].Code
		}
		return ""
	}
	farms := map[string]float64{}
	for _, farm := range candidates {
		farms[codeOf(farm)]++
	}
	farms[""] = float64(len(candidates))
	each := map[string]float64{}
	var placed, unplaced float64
	for _, risk := range risks {
		switch expected := risk.Introductions.Mean; {
		case risk.Level != introduction.Area:
		case farms[risk.Name] == 0:
			unplaced += expected
		default:
			each[risk.Name], placed = expected/farms[risk.Name], placed+expected
		}
	}
	if placed == 0 {
		return nil, errors.New(`index.from = "introduction": no pathway with data enters an area that has farms to infect; check the routes and index.where`)
	}
	if unplaced > 0 {
		j.Label(fmt.Sprintf("%.2g%% of introductions are into areas with no farm to infect; their outbreaks are assumed to be like the others.", 100*unplaced/(placed+unplaced)))
	}
	weights := make([]float64, len(s.Farms.Farms))
	for _, farm := range candidates {
		if weights[farm] = each[""]; codeOf(farm) != "" {
			weights[farm] += each[codeOf(farm)]
		}
	}
	return weights, nil
}
