package introduction

import (
	"context"
	"errors"
	"slices"

	"github.com/hato-epi/hato/engine/risk/introduction"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/pipeline"
)

func runIntroduction(_ context.Context, j *pipeline.Job) error {
	spec := j.Project.Risk.Introduction
	areas, err := j.Areas()
	if err != nil {
		return err
	}
	pathways, issues, err := ingest.ReadPathways(j.Project, areas)
	if err != nil {
		return err
	}
	risks, drivers, err := introduction.Assess(pathways, spec.Draws, j.Project.Seed)
	if err != nil {
		return err
	}
	if len(risks) > 0 && slices.ContainsFunc(pathways, func(p ingest.PathwaySpec) bool { return p.Rated() }) {
		j.Label("The risk of introduction leaves out the pathways that have only ratings.")
	}
	j.Summarize(words.Count(len(pathways), "pathway", "pathways"))
	return errors.Join(j.Out.WriteIntroduction(spec, risks, drivers), mapIntroduction(j, areas, pathways, risks), j.WriteIssues(issues))
}
