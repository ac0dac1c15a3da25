package main

import (
	"os"
	"strings"
	"sync"
	"testing"
)

func TestShardsGiveTheResultOfOneRun(t *testing.T) {
	const scenarios = twoScenarios + `
[[scenario]]
name = "tested"
preset = "fmd-peru"
preventive_testing = { every_days = 7, farms = 20, most_infected_in = "base" }
`
	s, local := newDemo(t, scenarios), newDemo(t, scenarios)
	var running sync.WaitGroup
	for _, shard := range []string{"1/5", "4/5", "4/5"} {
		process := s.process("simulate", "--shard", shard, "--iterations", "137")
		running.Go(func() {
			if output, err := process.CombinedOutput(); err != nil || !strings.Contains(string(output), `"tested": left to`) {
				t.Errorf("%v\n%s", err, output)
			}
		})
	}
	running.Wait()
	s.sql("FROM iterations").want(t, exitFailure, "no data yet")
	s.run("run", "--shards", "5", "--iterations", "137").want(t, exitFailure, "these are missing: 2-3,5.", "--shard 2/5")
	s.run("run", "--shards", "5", "--iterations", "137", "--seed", "9").want(t, exitFailure, "missing: 1-5.")
	// Shards of another division fill the same gaps.
	s.run("simulate", "--shard", "1/2", "--iterations", "137").want(t, exitOK, "68 iterations, 27 of them already done", "still missing: 2")
	s.run("simulate", "--shard", "2/2", "--iterations", "137").want(t, exitOK, "all shards are there")
	s.wantRows("SELECT count(*) FROM iterations", "274")
	s.run("run", "--shards", "5", "--iterations", "137").want(t, exitOK)
	local.run("run", "--iterations", "137").want(t, exitOK)
	s.wantResultsOf(local)
	s.wantNoLitter()
}

func TestShardRefusals(t *testing.T) {
	s := newDemo(t, quickScenario)
	for _, shard := range []string{"0/4", "5/4", "3", "a/b", "1/0", "1/99999999"} {
		s.run("simulate", "--shard", shard).want(t, exitUsage, "shards count from 1")
	}
	s.run("simulate", "--shard", "1/100").want(t, exitOK, "0 iterations")
	s.edit("iterations = 25", "iterations = 'auto'")
	s.run("slurm").want(t, exitFailure, "no scenario that shards can divide")
}

// awkwardName would run a command, or end a line, wherever it were not quoted.
const awkwardName = "a b'c\"$(touch run)`touch run`;%j\n#SBATCH ñ"

func newAwkwardDemo(t *testing.T) study {
	s := newDemo(t, twoScenarios)
	moved := study{t, study{t, t.TempDir()}.path(awkwardName)}
	must(t, os.Rename(s.folder, moved.folder))
	return moved
}

func TestJobScriptsKeepNamesAsText(t *testing.T) {
	s := newAwkwardDemo(t)
	s.run("slurm", "--shards", "1", "--seed", "5", "--lang", "es").want(t, exitOK, "1 of 1 shards are to run")
	for _, script := range []string{"shard.sh", "finish.sh"} {
		job := s.external("sh", s.path("out/slurm/"+script))
		job.Dir, job.Env = s.folder, append(job.Env, "SLURM_ARRAY_TASK_ID=1")
		if output, err := job.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
	}
	if s.exists("run") || !strings.Contains(s.read("out/report.html"), "--seed 5 --lang es") {
		t.Error("a name ran as a command, or a flag was lost")
	}
	s.write("out/slurm/submit.sh", "mine")
	s.run("slurm").want(t, exitFailure, "submit.sh is in the way")
}
