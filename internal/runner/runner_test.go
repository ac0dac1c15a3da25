package runner

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/hato-epi/hato/internal/manifest"
)

// chain plans the steps a, b and c, each reading the one before. They are given in the wrong order.
func chain(t *testing.T, input string, settingOfB int) *Plan {
	t.Helper()
	step := func(name string, after ...*Step) *Step {
		return &Step{Name: name, Record: manifest.Step{Stage: name}, After: after}
	}
	a := step("a")
	b := step("b", a)
	a.Inputs, b.Settings = []string{input}, settingOfB
	plan, err := NewPlan(Project{Resolve: filepath.Clean}, []*Step{step("c", b), a, b})
	must(t, err)
	return plan
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// bringUpToDate returns the names of the steps that had to run.
func bringUpToDate(t *testing.T, folder string, plan *Plan) (ran string, err error) {
	store, err := OpenStore(folder, plan, Exclusive)
	must(t, err)
	defer func() { must(t, store.Close()) }()
	for _, step := range plan.Steps {
		if _, upToDate := store.Current(step); upToDate {
			continue
		}
		ran, step.Record.Files = ran+step.Name, []manifest.File{{Path: step.Name + ".txt"}}
		must(t, os.MkdirAll(store.WorkFolder(step), 0o777))
		must(t, os.WriteFile(filepath.Join(store.WorkFolder(step), step.Name+".txt"), []byte("result"), 0o600))
		if err := store.Commit(step); err != nil {
			return ran, err
		}
	}
	return ran, nil
}

func TestAChangeRunsItsStepAndThoseAfterIt(t *testing.T) {
	folder, input := t.TempDir(), filepath.Join(t.TempDir(), "input")
	for _, c := range []struct {
		input   string
		setting int
		want    string
	}{{"x", 1, "abc"}, {"x", 1, ""}, {"x", 2, "bc"}, {"y", 2, "abc"}} {
		must(t, os.WriteFile(input, []byte(c.input), 0o600))
		if ran, err := bringUpToDate(t, folder, chain(t, input, c.setting)); ran != c.want || err != nil {
			t.Errorf("%+v: ran %q, %v", c, ran, err)
		}
	}
	must(t, os.Remove(filepath.Join(folder, "b.txt")))
	if ran, err := bringUpToDate(t, folder, chain(t, input, 2)); ran != "b" || err != nil {
		t.Errorf("with a result missing: ran %q, %v", ran, err)
	}
}

func TestAUsersFileIsNeverReplaced(t *testing.T) {
	folder := t.TempDir()
	must(t, os.WriteFile(filepath.Join(folder, "b.txt"), []byte("mine"), 0o600))
	_, err := bringUpToDate(t, folder, chain(t, "none", 1))
	if text, _ := os.ReadFile(filepath.Join(folder, "b.txt")); err == nil || string(text) != "mine" {
		t.Errorf("the file holds %q, and the error is %v", text, err)
	}
}

func TestShardsShareAFolderAndOtherRunsDoNot(t *testing.T) {
	folder, plan := t.TempDir(), chain(t, "none", 1)
	for range 2 {
		store, err := OpenStore(folder, plan, Shared)
		must(t, err)
		defer func() { must(t, store.Close()) }()
	}
	if _, err := OpenStore(folder, plan, Exclusive); !errors.Is(err, ErrBusy) {
		t.Errorf("got %v", err)
	}
}

func TestAStepCannotRestOnItself(t *testing.T) {
	a, b := &Step{Name: "a"}, &Step{Name: "b"}
	a.After, b.After = []*Step{b}, []*Step{a}
	if _, err := NewPlan(Project{}, []*Step{a, b}); !errors.Is(err, ErrCycle) {
		t.Errorf("got %v", err)
	}
}

func TestRangesAreSlurms(t *testing.T) {
	if got := Ranges([]int{1, 2, 3, 7, 9, 10}); got != "1-3,7,9-10" {
		t.Error(got)
	}
}
