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
	"github.com/hato-epi/hato/internal/words"
)

// maxIssuesShown keeps a table with a fault in every row from burying the rest.
const maxIssuesShown = 50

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
	printIssues(log, s.issues)
	if err := errors.Join(append(problems, errFolder, ctx.Err(), s.store.Close())...); err != nil {
		return err
	}
	_, err = fmt.Fprintf(options.Results, "%s is ready to run; %s would be dropped, repaired or assumed.\n",
		options.Project, words.Count(len(s.issues), "thing", "things"))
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

func printIssues(w io.Writer, issues []ingest.Issue) {
	for i, issue := range issues {
		if i == maxIssuesShown {
			fmt.Fprintf(w, "warning: and %d more, which the data_issues view lists after a run\n", len(issues)-i)
			return
		}
		place := issue.File
		if issue.Row > 0 {
			place += fmt.Sprintf(", row %d", issue.Row)
		}
		if place != "" {
			place += ": "
		}
		fmt.Fprintf(w, "warning: %s%s (%s)\n", place, issue.Problem, issue.Action)
	}
}
