package naadsm

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/testenv"
)

// eachCaseFile visits every distinct file that NAADSM's cases name under the key.
func eachCaseFile(t *testing.T, key string, visit func(path string, version int)) {
	for _, version := range []int{3, 4} {
		list := testenv.Shared(t, fmt.Sprintf("naadsm/v%d/cases.jsonl", version))
		file, err := os.Open(list)
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = file.Close() }()
		seen := map[string]bool{}
		for cases := json.NewDecoder(file); cases.More(); {
			var c struct{ Parameters, Herds string }
			if err := cases.Decode(&c); err != nil {
				t.Fatal(err)
			}
			if name := map[string]string{"parameters": c.Parameters, "herds": c.Herds}[key]; !seen[name] {
				seen[name] = true
				visit(filepath.Join(filepath.Dir(list), name), version)
			}
		}
	}
}

// checkRoundTrip compares as JSON, which shows every field and spells out distributions.
func checkRoundTrip(t *testing.T, path string, model *params.Model) {
	t.Helper()
	again, err := params.Parse("converted", []byte(model.TOML()))
	if err != nil {
		t.Fatalf("%s: %v", path, err)
	}
	before, err1 := json.Marshal(model)
	after, err2 := json.Marshal(again)
	if err := errors.Join(err1, err2); err != nil || string(before) != string(after) {
		t.Errorf("%s changes on its way through TOML (%v):\n%s\n%s", path, err, before, after)
	}
}

func TestEveryCaseSurvivesTOMLAndIsNeverTakenForTheOtherVersion(t *testing.T) {
	eachCaseFile(t, "parameters", func(path string, version int) {
		p, err := ReadParameters(path, version)
		if err != nil {
			t.Error(err)
			return
		}
		checkRoundTrip(t, path, p.Model)
		if told, err := ReadParameters(path, 0); err == nil && told.Version != version {
			t.Errorf("%s was taken for version %d", path, told.Version)
		} else if err != nil && !errors.Is(err, errVersionNeeded) {
			t.Error(err)
		}
	})
}

func TestEveryCaseHerdFileIsRead(t *testing.T) {
	eachCaseFile(t, "herds", func(path string, _ int) {
		if _, err := ReadHerds(path); err != nil {
			t.Error(err)
		}
	})
}

func TestBenchmarkScenariosShowTheirVersion(t *testing.T) {
	for name, version := range map[string]int{"v3-airborne": 3, "v4-area": 4, "v4-contact": 4} {
		p, err := ReadParameters(testenv.Shared(t, "bench/"+name+".xml"), 0)
		if err != nil || p.Version != version {
			t.Fatalf("%s: got %+v, %v", name, p, err)
		}
		checkRoundTrip(t, name, p.Model)
	}
}
