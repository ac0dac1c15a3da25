// Package slurm writes and submits the scripts that run a project on a cluster.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/hato-epi/hato/internal/atomicfile"
	"github.com/hato-epi/hato/internal/shell"
)

// Jobs are an array of shards, and the job that follows them. Users' text reaches the scripts only as quoted words,
// never in a comment or an #SBATCH line.
type Jobs struct {
	Folder    string   // of the scripts and their logs; absolute
	Program   string   // absolute
	Arguments []string // the project and the flags that all jobs share
	Finishing []string // more flags for the last job
	Shards    int
	Missing   string // the array's indexes, such as 1-3,7; empty if all are done
	Cores     int
	Options   []string // for sbatch
}

const header = "#!/bin/sh\n# Written by `hato slurm`, which replaces it. Pass options with --sbatch.\n"

// SubmitScript returns the path of the script that submits the others.
func (j Jobs) SubmitScript() string { return filepath.Join(j.Folder, "submit.sh") }

// Write writes the scripts, and returns their paths.
func (j Jobs) Write() (paths []string, err error) {
	if strings.Contains(j.Folder, `\`) {
		return nil, fmt.Errorf("%s has a backslash in its name, which Slurm drops: choose another folder with --output", j.Folder)
	}
	scripts := [][2]string{
		{"shard.sh", j.job("hato-shard", "simulate") + fmt.Sprintf(" --shard \"$SLURM_ARRAY_TASK_ID/%d\"\n", j.Shards)},
		{"finish.sh", j.job("hato-finish", "run", j.Finishing...) + fmt.Sprintf(" --shards %d\n", j.Shards)},
		{"submit.sh", j.submission()},
	}
	for _, script := range scripts {
		path := filepath.Join(j.Folder, script[0])
		if text, err := os.ReadFile(path); !errors.Is(err, fs.ErrNotExist) && !bytes.HasPrefix(text, []byte(header)) {
			return nil, fmt.Errorf("%s is in the way, and Hato did not write it: move it, or choose another folder with --output", path)
		}
		paths = append(paths, path)
	}
	for i, script := range scripts {
		err := atomicfile.Write(paths[i], func(w io.Writer) error {
			_, err := io.WriteString(w, header+script[1])
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return paths, nil
}

func (j Jobs) job(name, command string, more ...string) string {
	words := append(append([]string{j.Program, command}, j.Arguments...), more...)
	return fmt.Sprintf("#SBATCH --job-name=%s\n#SBATCH --ntasks=1\n#SBATCH --cpus-per-task=%d\n"+
		"exec %s --workers \"${SLURM_CPUS_PER_TASK:-%[2]d}\"", name, j.Cores, shell.Join(words...))
}

// submission lets the last job start however the shards end, so that it can name those that are missing.
func (j Jobs) submission() string {
	sbatch := func(log string) string {
		// Slurm reads a % anywhere in the path as a pattern.
		output := "--output=" + filepath.Join(strings.ReplaceAll(j.Folder, "%", "%%"), log)
		return shell.Join(append([]string{"sbatch", "--parsable", output}, j.Options...)...)
	}
	script, wait := "set -eu\ncd \"$(dirname \"$0\")\"\n", ""
	if j.Missing != "" {
		script += fmt.Sprintf("array=$(%s --array=%s shard.sh)\necho \"shards %[2]s: job ${array%%%%;*}\"\n", sbatch("shard-%A-%a.log"), j.Missing)
		wait = ` --dependency="afterany:${array%%;*}"`
	}
	return script + fmt.Sprintf("finish=$(%s%s finish.sh)\necho \"maps and report: job ${finish%%%%;*}\"\n", sbatch("finish-%j.log"), wait)
}

// Submit runs the script that submits the jobs, which prints their numbers.
func (j Jobs) Submit(ctx context.Context, results io.Writer) error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return fmt.Errorf("there is no sbatch on this machine: on the cluster's login node, run `sh %s`", shell.Join(j.SubmitScript()))
	}
	var complaints strings.Builder
	command := exec.CommandContext(ctx, "sh", j.SubmitScript())
	command.Stdout, command.Stderr = results, &complaints
	if err := command.Run(); err != nil {
		return fmt.Errorf("the jobs were not all submitted (%w): %s", err, strings.TrimSpace(complaints.String()))
	}
	return nil
}
