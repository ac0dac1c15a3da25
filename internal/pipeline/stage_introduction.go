package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hato-epi/hato/engine/risk/introduction"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/population"
)

func init() {
	registerStudy(&Stage{
		Name:    ingest.FromIntroduction,
		Parent:  "risk",
		Purpose: "Estimate the yearly risk of the disease entering, by pathway and area",
		Table:   "risk.introduction",
		Flags:   []Flag{{Name: "draws", Key: "draws", Help: "draws of the uncertain inputs (default 10000)"}},
		Example: "  hato risk introduction study",
		after:   []string{"ingest"},
		trial:   runInFull,
		tasks: func(project *ingest.Project) []task {
			settings := struct {
				Seed  uint64                   `json:"seed"`
				Title string                   `json:"title"`
				Spec  *ingest.IntroductionSpec `json:"introduction"`
			}{project.Seed, project.Title, project.Risk.Introduction}
			next := task{settings: settings, run: runIntroduction}
			for _, pathway := range settings.Spec.Pathways {
				if pathway.Path != "" {
					next.inputs = append(next.inputs, pathway.Path)
				}
			}
			return []task{next}
		},
	})
}

func runIntroduction(_ context.Context, j *job) error {
	spec := j.project.Risk.Introduction
	areas, err := theAreas.get(j.session)
	if err != nil {
		return err
	}
	pathways, issues, err := ingest.ReadPathways(j.project, areas)
	if err != nil {
		return err
	}
	risks, drivers, err := introduction.Assess(pathways, spec.Draws, j.project.Seed)
	if err != nil {
		return err
	}
	if len(risks) > 0 && slices.ContainsFunc(pathways, func(p ingest.PathwaySpec) bool { return p.Rated() }) {
		j.label("The risk of introduction leaves out the pathways that have only ratings.")
	}
	j.record.Summary = count(len(pathways), "pathway", "pathways")
	return errors.Join(j.out.WriteIntroduction(spec, risks, drivers), j.mapIntroduction(areas, pathways, risks), j.writeIssues(issues))
}

// introductionWeights shares each area's expected introductions equally among its farms that can be index cases.
// Routes that name no area go to any of them.
func (j *job) introductionWeights(s *setup) ([]float64, error) {
	risks, err := cmp.Or(j.original, j).in.ReadIntroduction()
	if err != nil {
		return nil, err
	}
	candidates := s.candidates
	if candidates == nil {
		for i := range s.farms.Farms {
			if s.farms.Farms[i].Animals > 0 {
				candidates = append(candidates, int32(i))
			}
		}
	}
	codeOf := func(farm int32) string {
		if area := s.farms.Farms[farm].Area; area != population.NoArea {
			return s.areas.List[area].Code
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
		j.label(fmt.Sprintf("%.2g%% of introductions are into areas with no farm to infect; their outbreaks are assumed to be like the others.", 100*unplaced/(placed+unplaced)))
	}
	weights := make([]float64, len(s.farms.Farms))
	for _, farm := range candidates {
		if weights[farm] = each[""]; codeOf(farm) != "" {
			weights[farm] += each[codeOf(farm)]
		}
	}
	return weights, nil
}
