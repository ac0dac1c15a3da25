package pipeline

import (
	"context"
	"slices"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/population"
)

func init() {
	register(&Stage{
		Name:    "population",
		Purpose: "Build farms and herds from the census or register",
		needs:   "[boundaries] and [[census]], or a [register]",
		after:   []string{"ingest"},
		tasks:   populationTasks,
		trial:   runInFull,

		summarize: repeatSummary,
	})
}

// thePopulation is nil when the project has no farms.
var thePopulation = &product[*population.Population]{func(s *session) (*population.Population, error) {
	if !hasFarms(s.project) {
		return nil, nil
	}
	areas, err := theAreas.get(s)
	if err != nil {
		return nil, err
	}
	return s.in.ReadPopulation(areas)
}}

func hasFarms(project *ingest.Project) bool {
	return len(project.Census) > 0 || project.Register != nil
}

func populationTasks(project *ingest.Project) []task {
	if !hasFarms(project) {
		return nil
	}
	settings := struct {
		Seed uint64 `json:"seed"`
	}{project.Seed}
	return []task{{settings: settings, run: runPopulation}}
}

func buildPopulation(j *job, areas *ingest.Areas) (*population.Population, []ingest.Issue, error) {
	if j.project.Register != nil {
		register, err := theRegister.get(j.session)
		if err != nil {
			return nil, nil, err
		}
		return population.FromRegister(register, j.project.Register.Path, areas)
	}
	census, err := theCensus.get(j.session)
	if err != nil {
		return nil, nil, err
	}
	return population.Build(population.Inputs{Areas: areas, Counts: census, Seed: j.project.Seed, Workers: j.options.Workers})
}

func runPopulation(_ context.Context, j *job) error {
	areas, err := theAreas.get(j.session)
	if err != nil {
		return err
	}
	built, issues, err := buildPopulation(j, areas)
	if err != nil {
		return err
	}
	if err := j.out.WritePopulation(built, areas); err != nil {
		return err
	}
	thePopulation.keep(j.session, built)
	if slices.ContainsFunc(built.Farms, func(farm population.Farm) bool { return farm.Synthetic }) {
		j.label("Farms are synthetic: placed from census counts, not real addresses.")
	}
	var head int64
	for _, farm := range built.Farms {
		head += int64(farm.Animals)
	}
	j.record.Summary = english.Sprintf("%s, %d head", count(len(built.Farms), "farm", "farms"), head)
	return j.writeIssues(issues)
}
