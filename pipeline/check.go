package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/runner"
	"github.com/hato-epi/hato/internal/scratch"
)

// Check does what `hato check` does: it returns every problem that it can find in a project without simulating.
// It builds farms and movements in a temporary folder, since only then can it tell whether a scenario has index cases.
// The project and its results are untouched.
func Check(ctx context.Context, options Options) (err error) {
	options = options.withDefaults()
	log := options.Log
	options.Log = io.Discard
	s, err := newSession(nil, options)
	if err != nil {
		return errors.Join(err, draftProblems(options.Project))
	}
	folder, err := scratch.New("hato-check-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, scratch.Remove(folder)) }()
	if err := s.open(folder, runner.Exclusive); err != nil {
		return err
	}
	results, errFolder := runner.Inspect(s.folder(), s.plan.Plan)
	if errFolder == nil {
		s.destination = results
	}
	s.triesAll = true
	problems := errorsOf(s.rehearse(ctx, s.plan.steps))
	if errors.Join(problems...) == nil && ctx.Err() == nil {
		problems = append(problems, s.describeInputs(options.Results))
	}
	printReadings(options.Results, s.issues)
	printIssues(log, s.issues)
	if err := errors.Join(append(problems, errFolder, ctx.Err(), s.store.Close())...); err != nil {
		return err
	}
	_, err = fmt.Fprintf(options.Results, "%s is ready to run: %s.\n", options.Project, sumUpIssues(s.issues))
	return err
}

// draftProblems reads the inputs that a project file with mistakes still describes.
func draftProblems(path string) error {
	project, err := ingest.ReadDraftProject(path)
	if project == nil || err == nil {
		return nil
	}
	if project.Boundaries != nil && project.Boundaries.Path == "" {
		project.Boundaries = nil
	}
	if project.Register != nil && project.Register.Path == "" {
		project.Register = nil
	}
	project.Census = slices.DeleteFunc(project.Census, func(s ingest.CensusSpec) bool {
		return project.Boundaries == nil || s.Path == "" || s.Check() != nil
	})
	project.Movements = slices.DeleteFunc(project.Movements, func(s ingest.MovementsSpec) bool {
		return slices.Contains([]string{s.Path, s.Origin, s.Destination}, "") || s.Check() != nil
	})
	_, err = readInputs(project)
	return err
}
