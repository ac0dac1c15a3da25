package pipeline

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/manifest"
	"github.com/hato-epi/hato/internal/progress"
)

// A job is a step being run.
type job struct {
	*session
	*step
	// out is where the step writes its files.
	out      export.Folder
	progress *progress.Task
	// original is the job that this one stands in for on another draw of the farms, or nil.
	original *job

	claiming sync.Mutex
	retired  bool // the step's earlier results are gone
	issues   []ingest.Issue
}

// perform runs work for a step, and records the files that it wrote.
func (s *session) perform(ctx context.Context, step *step, work func(context.Context, *job) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	start := time.Now()
	j := &job{session: s, step: step, progress: progress.Start(s.options.Log, step.String())}
	j.out = export.Folder{Root: s.store.root, Claim: j.claim}
	err := work(ctx, j)
	j.progress.Stop()
	if err == nil && len(step.record.Files) > 0 {
		err = s.store.commit(&step.record)
	}
	if err != nil {
		return err
	}
	s.issues = append(s.issues, j.issues...)
	fmt.Fprintf(s.options.Log, "%s: %s (%.1f s)\n", step, step.record.Summary, time.Since(start).Seconds())
	return nil
}

// reserve names files in the manifest all at once, so that claiming them does not rewrite it. Earlier results
// are left alone until the step has something to write, so bad input destroys nothing.
func (j *job) reserve(names ...string) error {
	if !j.retired {
		if err := j.store.retire(j.step); err != nil {
			return err
		}
		j.retired = true
	}
	return j.store.claim(names...)
}

func (j *job) claim(file export.File) error {
	j.claiming.Lock()
	defer j.claiming.Unlock()
	if err := j.reserve(file.Path); err != nil {
		return err
	}
	j.record.Files = append(j.record.Files, manifest.File{Path: file.Path, Table: file.Table})
	return nil
}

// writeIssues stores the stage's part of data_issues.
func (j *job) writeIssues(issues []ingest.Issue) error {
	j.issues, j.record.Issues = issues, len(issues)
	return j.out.WriteIssues(j.stage.Name, issues)
}

// label says that something is made up, generated or assumed. Every summary and map that rests on the step repeats it.
func (j *job) label(labels ...string) { j.record.Labels = append(j.record.Labels, labels...) }
