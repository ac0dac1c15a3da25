package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

// stopWhen signals a run as soon as something is true, and says whether the run was stopped.
func (s study) stopWhen(ready func() bool, signal os.Signal, flags ...string) bool {
	process := s.process("run", flags...)
	var output strings.Builder
	process.Stderr = &output
	must(s.t, process.Start())
	ended := make(chan error)
	go func() { ended <- process.Wait() }()
	for signalled := false; ; {
		select {
		case err := <-ended:
			if process.ProcessState.ExitCode() > 0 && !strings.Contains(output.String(), "interrupted") {
				s.t.Fatalf("%v\n%s", err, output.String())
			}
			return err != nil
		case <-time.After(100 * time.Microsecond):
			if !signalled && ready() {
				signalled = true
				_ = process.Process.Signal(signal) // it may just have ended
			}
		}
	}
}

func (s study) matches(pattern string) func() bool {
	return func() bool {
		found, _ := filepath.Glob(s.path(pattern))
		return len(found) > 0
	}
}

// A scenario's tables must always agree with each other, whatever the moment.
const tablesAgree = `SELECT bool_and(n = last AND infected = (SELECT count(*) FROM events e WHERE e.scenario = i.scenario AND event = 'infected'))
	FROM (SELECT scenario, count(*) AS n, max(iteration) AS last, sum(infected_farms) AS infected FROM iterations GROUP BY 1) i`

func TestAStoppedRunResumesFromItsLastBatch(t *testing.T) {
	unbroken := newDemo(t, quickScenario)
	unbroken.run("run", "--iterations", "4000").want(t, exitOK)
	for _, signal := range []os.Signal{os.Kill, os.Interrupt} {
		s := newDemo(t, quickScenario)
		s.run("run").want(t, exitOK)
		if !s.stopWhen(s.matches("out/.hato-work/*/events/*/000000151-*"), signal, "--iterations", "4000", "--workers", "1") {
			t.Fatal("the run ended before it could be stopped")
		}
		s.wantRows("SELECT (SELECT count(*) FROM iterations), (SELECT max(iteration) FROM costs)", "25,25")
		_, resumed, _ := strings.Cut(s.run("run", "--iterations", "4000").want(t, exitOK).stderr, "4,000 iterations, ")
		var done int
		if _, err := fmt.Sscan(strings.ReplaceAll(resumed, ",", ""), &done); err != nil || done < 150 {
			t.Errorf("after %v, only %d iterations were kept", signal, done)
		}
		s.wantResultsOf(unbroken)
		s.wantNoLitter()
	}
}

// Each run is killed just after the manifest changes, which is when files are being moved and deleted, or a little later.
func TestKillsAtAnyMomentLoseNothing(t *testing.T) {
	s, unbroken, luck := newDemo(t, twoScenarios), newDemo(t, twoScenarios), rand.New(rand.NewPCG(1, 2))
	s.write("out/events/scenario=base/mine.txt", "mine")
	kills := 0
	for _, flags := range [][]string{{"--seed", "7"}, {"--seed", "8"}, {"--seed", "8", "--iterations", "130"}} {
		for attempt, stopped := 0, true; stopped; attempt++ {
			last, _ := os.Stat(s.path("out/manifest.json"))
			changes, delay := 1+luck.IntN(3)+attempt/8, time.Duration(luck.IntN(2)*luck.IntN(20_000))*time.Microsecond
			stopped = s.stopWhen(func() bool {
				if now, err := os.Stat(s.path("out/manifest.json")); err == nil && (last == nil || !now.ModTime().Equal(last.ModTime())) {
					last, changes = now, changes-1
				}
				if changes == 0 {
					time.Sleep(delay)
				}
				return changes == 0
			}, os.Kill, flags...)
			if kills++; len(flags) > 2 {
				s.wantRows("SELECT count(DISTINCT scenario) FROM iterations", "2")
			}
			if seen := s.sql(tablesAgree); !strings.Contains(seen.stdout, "true") && !strings.Contains(seen.stderr, "no data yet") {
				t.Fatalf("after a kill: %s%s", seen.stdout, seen.stderr)
			}
		}
	}
	if kills < 10 {
		t.Errorf("only %d runs were killed", kills)
	}
	unbroken.run("run", "--seed", "8", "--iterations", "130").want(t, exitOK)
	s.wantResultsOf(unbroken)
	s.wantNoLitter("events/scenario=base/mine.txt")
}

// The disk is a real one, in memory, which only the run can see.
func TestAFullDiskLosesNothing(t *testing.T) {
	private := []string{"--map-root-user", "--mount", "sh", "-ec"}
	if err := exec.CommandContext(t.Context(), "unshare", append(private, `mount -t tmpfs none "$0"`, t.TempDir())...).Run(); err != nil {
		t.Skip("this machine cannot mount a small disk: ", err)
	}
	const script = `mount -t tmpfs -o "size=$(($(du -sk "$1/out" | cut -f1) + $3))k" none "$2"
		cp -a "$1/out" "$2"
		"$0" run "$1" --iterations 1000 --output "$2/out" || true
		rm -r "$1/out"
		cp -a "$2/out" "$1"`
	s, unbroken := newDemo(t, quickScenario), newDemo(t, quickScenario)
	s.run("run").want(t, exitOK)
	for _, roomKB := range []string{"0", "150", "400"} {
		output, err := s.external("unshare", append(private, script, testBinary(t), s.folder, t.TempDir(), roomKB)...).CombinedOutput()
		if err != nil || !strings.Contains(string(output), "the disk is full") {
			t.Fatalf("with %s kB free: %v\n%s", roomKB, err, output)
		}
		s.wantRows(tablesAgree, "true")
	}
	s.run("run", "--iterations", "1000").want(t, exitOK)
	unbroken.run("run", "--iterations", "1000").want(t, exitOK)
	s.wantResultsOf(unbroken)
	s.wantNoLitter()
}

func TestTwoRunsAtOnceCannotCorruptAFolder(t *testing.T) {
	s, alone := newDemo(t, quickScenario), newDemo(t, quickScenario)
	var running sync.WaitGroup
	for _, seed := range []string{"1", "2", "3"} {
		process := s.process("run", "--seed", seed)
		running.Go(func() {
			if output, err := process.CombinedOutput(); err != nil && !strings.Contains(string(output), "another run is writing") {
				t.Errorf("%v\n%s", err, output)
			}
		})
	}
	running.Wait()
	_, seed, _ := strings.Cut(s.read("out/manifest.json"), `"seed": `)
	alone.run("run", "--seed", seed[:1]).want(t, exitOK)
	s.wantResultsOf(alone)
	s.wantNoLitter()
}
