package pipeline

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"syscall"
	"time"

	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/manifest"
	"github.com/hato-epi/hato/internal/progress"
	"github.com/hato-epi/hato/internal/runner"
)

// A job is a step being run.
type job struct {
	*session
	*step
	// out is the work folder. Earlier results are left alone until the step is done, so a failure destroys nothing.
	out      export.Folder
	progress *progress.Task
	// original is the job that this one stands in for on another draw of the farms, or nil.
	original *job

	claiming sync.Mutex
	own      map[string]bool // the files of the output folder that Hato may replace
	issues   []ingest.Issue
	remark   string // for the log alone, since the results do not depend on it
}

// perform runs work for a step, and makes the files that it wrote results.
func (s *session) perform(ctx context.Context, step *step, work func(context.Context, *job) error) error {
	return s.attempt(ctx, step, func(ctx context.Context, j *job) error {
		if err := work(ctx, j); err != nil || len(step.Record.Files) == 0 {
			return err
		}
		return s.store.Commit(step.Step)
	})
}

// attempt runs work in the step's work folder.
func (s *session) attempt(ctx context.Context, step *step, work func(context.Context, *job) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	start := time.Now()
	j := s.newJob(step, s.store.WorkFolder(step.Step), progress.Start(s.options.Log, step.String()))
	err := work(ctx, j)
	j.progress.Stop()
	if err != nil && !step.Resumable() {
		_ = os.RemoveAll(j.out.Root) // or else the next run does
	}
	if isDiskFull(err) {
		return fmt.Errorf("%s: the disk is full; make room and run the command again, which goes on from here: %w", step, err)
	} else if err != nil {
		return err
	}
	s.issues = append(s.issues, j.issues...)
	fmt.Fprintf(s.options.Log, "%s: %s%s (%.1f s)\n", step, step.Record.Summary, j.remark, time.Since(start).Seconds())
	return nil
}

func isDiskFull(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT)
}

func (s *session) newJob(step *step, folder string, task *progress.Task) *job {
	j := &job{session: s, step: step, progress: task, own: runner.SetOf(s.destination.Manifest.Paths())}
	j.out = export.Folder{Root: folder, Claim: j.claim}
	return j
}

// claim adds a file to the step's results. It refuses now what commit would refuse when all the work is done.
func (j *job) claim(file export.File) error {
	j.claiming.Lock()
	defer j.claiming.Unlock()
	j.Record.Files = append(j.Record.Files, manifest.File{Path: file.Path, Table: file.Table})
	return j.destination.CheckFree(file.Path, j.own)
}

// writeIssues stores the stage's part of data_issues.
func (j *job) writeIssues(issues []ingest.Issue) error {
	j.issues, j.Record.Issues = issues, len(issues)
	return j.out.WriteIssues(j.stage.Name, issues)
}

// label says that something is made up, generated or assumed. Every summary and map that rests on the step repeats it.
func (j *job) label(labels ...string) { j.Record.Labels = append(j.Record.Labels, labels...) }
