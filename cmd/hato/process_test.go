package main

import (
	"io/fs"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/hato-epi/hato/internal/manifest"
)

// With asProgram set, the test binary is the hato command, so that tests can kill it.
const asProgram = "HATO_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}
	m.Run()
}

// process prepares a run of the project in a process of its own.
func (s study) process(command string, flags ...string) *exec.Cmd {
	return s.external(testBinary(s.t), append([]string{command, s.path("hato.toml")}, flags...)...)
}

func (s study) external(program string, args ...string) *exec.Cmd {
	process := exec.CommandContext(s.t.Context(), program, args...)
	process.Env = append(os.Environ(), asProgram+"=1", "TMPDIR="+s.t.TempDir())
	return process
}

func testBinary(t *testing.T) string {
	path, err := os.Executable()
	must(t, err)
	return path
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

const twoScenarios = quickScenario + `
[[scenario]]
name = "other"
preset = "fmd-peru"
iterations = 25
local_spread.scale = 0.5
`

// wantResultsOf compares every row of the scenarios' tables, and the risk map.
func (s study) wantResultsOf(other study) {
	s.t.Helper()
	for _, view := range []string{"iterations", "daily", "events", "costs", "farm_risk", "risk_grid"} {
		query := "SELECT count(*), sum(hash(t)) FROM " + view + " t"
		if got, want := s.sql(query).want(s.t, exitOK).stdout, other.sql(query).want(s.t, exitOK).stdout; got != want {
			s.t.Errorf("%s differs:\n%s%s", view, got, want)
		}
	}
	if picture := "out/maps/base-infections.png"; s.read(picture) != other.read(picture) {
		s.t.Error("the maps differ")
	}
}

// wantNoLitter checks that the output folder holds its results, some other files, and nothing more.
func (s study) wantNoLitter(others ...string) {
	s.t.Helper()
	contents, err := manifest.Read(s.path("out"))
	must(s.t, err)
	want := slices.Concat(contents.Paths(), others, []string{manifest.Name, ".hato.lock"})
	var got []string
	must(s.t, fs.WalkDir(os.DirFS(s.path("out")), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			got = append(got, name)
		}
		return err
	}))
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) || len(contents.Unfinished) > 0 {
		s.t.Errorf("the folder holds\n%s\nand should hold\n%s", strings.Join(got, " "), strings.Join(want, " "))
	}
}
