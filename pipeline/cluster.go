package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/hato-epi/hato/internal/runner"
	"github.com/hato-epi/hato/internal/shell"
	"github.com/hato-epi/hato/internal/slurm"
)

// A ClusterRequest is what `hato slurm` was asked for.
type ClusterRequest struct {
	Shards        int
	Submit        bool
	SbatchOptions []string
}

// RunOnCluster writes the Slurm jobs for the shards that are missing, and for what follows them.
func RunOnCluster(ctx context.Context, request ClusterRequest, options Options) error {
	options = options.withDefaults()
	s, err := newSession(nil, options)
	if err != nil {
		return err
	}
	if _, err := s.divisibleSteps(); err != nil {
		return err
	}
	if err := s.open(s.folder(), runner.Exclusive); err != nil {
		return err
	}
	missing, err := s.missingShards(request.Shards)
	if err := errors.Join(err, s.store.Close()); err != nil {
		return err
	}
	const usualCores = 2
	jobs := slurm.Jobs{Shards: request.Shards, Missing: runner.Ranges(missing), Cores: cmp.Or(options.Workers, usualCores), Options: request.SbatchOptions}
	if err := s.describeJobs(&jobs); err != nil {
		return err
	}
	scripts, err := jobs.Write()
	if err != nil {
		return err
	}
	if request.Submit {
		fmt.Fprintf(options.Results, "scripts and logs: %s\n", jobs.Folder)
		return jobs.Submit(ctx, options.Results)
	}
	for _, script := range scripts {
		fmt.Fprintln(options.Results, script)
	}
	fmt.Fprintf(options.Log, "%d of %d shards are to run. Submit them with --submit, or with `sh %s`.\n", len(missing), request.Shards, shell.Join(jobs.SubmitScript()))
	return nil
}

// describeJobs passes the command line on, with paths that hold in any working folder.
func (s *session) describeJobs(jobs *slurm.Jobs) error {
	program, programErr := os.Executable()
	project, projectErr := filepath.Abs(s.project.Path)
	output, outputErr := filepath.Abs(s.folder())
	jobs.Program, jobs.Folder, jobs.Arguments = program, filepath.Join(output, "slurm"), []string{project, "--output", output}
	if s.options.Seed != nil {
		jobs.Arguments = append(jobs.Arguments, "--seed", fmt.Sprint(*s.options.Seed))
	}
	if s.options.Iterations > 0 {
		jobs.Arguments = append(jobs.Arguments, "--iterations", fmt.Sprint(s.options.Iterations))
	}
	if s.options.Language != "" {
		jobs.Finishing = []string{"--lang", s.options.Language}
	}
	return errors.Join(programErr, projectErr, outputErr)
}
