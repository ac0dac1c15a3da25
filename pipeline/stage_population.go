package pipeline

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/population"
)

func init() {
	register(&Stage{
		Name:       "population",
		Purpose:    "Build farms and herds from the census or register",
		needs:      "[boundaries] and [[census]], or a [register]",
		after:      []string{"ingest"},
		tasks:      populationTasks,
		groundwork: true,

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
		Seed       uint64                `json:"seed"`
		Population ingest.PopulationSpec `json:"population"`
	}{populationSeed(project), project.Population}
	return []task{{settings: settings, inputs: project.TerrainFiles(), run: runPopulation}}
}

func populationSeed(project *ingest.Project) uint64 {
	if project.Population.Seed != nil {
		return *project.Population.Seed
	}
	return project.Seed
}

func registeredFarms(j *job, areas *ingest.Areas) (*population.Population, []ingest.Issue, error) {
	register, err := theRegister.get(j.session)
	if err != nil || register == nil {
		return nil, nil, err
	}
	return population.FromRegister(register, j.project.Register.Path, areas, j.project.Population.Types...)
}

func buildPopulation(j *job, areas *ingest.Areas) (*population.Population, []ingest.Issue, error) {
	known, registerIssues, err := registeredFarms(j, areas)
	if err != nil {
		return nil, nil, err
	}
	file := filepath.Base(j.project.Path)
	if len(j.project.Census) == 0 {
		return known, registerIssues, known.CheckTypeRules(j.project.Population.Types, file)
	}
	census, err := theCensus.get(j.session)
	if err != nil {
		return nil, nil, err
	}
	terrain, terrainIssues, err := ingest.ReadTerrainOf(j.project, areas)
	if err != nil {
		return nil, nil, err
	}
	built, issues, err := population.Build(population.Inputs{
		Areas: areas, Counts: census, Spec: j.project.Population, Terrain: terrain, Known: known,
		File: file, Seed: populationSeed(j.project), Workers: j.options.Workers,
	})
	return built, slices.Concat(registerIssues, terrainIssues, issues), err
}

func runPopulation(ctx context.Context, j *job) error {
	areas, err := theAreas.get(j.session)
	if err != nil {
		return err
	}
	built, issues, err := buildPopulation(j, areas)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	if err := j.out.WritePopulation(built, areas); err != nil {
		return err
	}
	thePopulation.keep(j.session, built)
	if slices.ContainsFunc(built.Farms, func(farm population.Farm) bool { return farm.Synthetic }) {
		register, err := theRegister.get(j.session)
		switch {
		case err != nil:
			return err
		case register == nil:
			j.label("Farms are synthetic: placed from census counts, not real addresses.")
		case slices.Contains(register.Synthetic, true):
			j.label("The register marks farms as synthetic: they are not real addresses.")
		default:
			j.label("Farms beyond the register are synthetic: placed from census counts, not real addresses.")
		}
	}
	var head int64
	for _, farm := range built.Farms {
		head += int64(farm.Animals)
	}
	j.Record.Summary = words.Sprintf("%s, %d head", words.Count(len(built.Farms), "farm", "farms"), head)
	return j.writeIssues(issues)
}
