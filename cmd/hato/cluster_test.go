package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// slurm runs one of Slurm's commands, and returns what it printed.
func (s study) slurm(program string, args ...string) string {
	s.t.Helper()
	output, err := s.external(program, args...).CombinedOutput()
	if err != nil {
		s.t.Fatalf("%s: %v\n%s", program, err, output)
	}
	return strings.TrimSpace(string(output))
}

// waitForJobs returns the log of the job that finished the run.
func (s study) waitForJobs(submission outcome) string {
	for s.slurm("squeue", "--noheader") != "" {
		time.Sleep(200 * time.Millisecond)
	}
	return s.read(filepath.Join("out", "slurm", "finish-"+jobOf(submission, "maps and report")+".log"))
}

func jobOf(submission outcome, name string) string {
	_, rest, _ := strings.Cut(submission.stdout, name+": job ")
	job, _, _ := strings.Cut(rest, "\n")
	return job
}

func TestOnSlurm(t *testing.T) {
	if os.Getenv("HATO_TEST_SLURM") == "" {
		t.Skip("`make test-cluster` runs this test on a Slurm of its own")
	}
	t.Setenv(asProgram, "1") // jobs inherit it
	s, local := newAwkwardDemo(t), newDemo(t, twoScenarios)
	flags := []string{"--shards", "4", "--iterations", "250", "--workers", "1", "--submit"}
	s.run("slurm", append(flags, "--sbatch=--partition=none")...).want(t, exitFailure, "partition")

	first := s.run("slurm", append(flags, "--sbatch=--hold")...).want(t, exitOK, "shards 1-4: job")
	array := jobOf(first, "shards 1-4")
	s.slurm("scancel", array+"_3")
	s.slurm("scontrol", "release", array+"_1,"+array+"_2,"+array+"_4,"+jobOf(first, "maps and report"))
	if log := s.waitForJobs(first); !strings.Contains(log, "these are missing: 3.") || s.exists("out/report.html") {
		t.Fatalf("the last job should have named shard 3:\n%s", log)
	}

	second := s.run("slurm", flags...).want(t, exitOK, "shards 3: job")
	if log := s.waitForJobs(second); !strings.Contains(log, `simulate "other": up to date`) || !s.exists("out/report.html") {
		t.Fatalf("the last job should have found every iteration done:\n%s", log)
	}
	local.run("run", "--iterations", "250").want(t, exitOK)
	s.wantResultsOf(local)
}
