// Package scripts holds the tests of the repository as a whole.
package scripts

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/hato-epi/hato/"

// A package imports only from its own layer and from those before it. The report is made from the views of sql.
var layers = []string{
	"internal", "data", "ingest", "population", "network", "engine", "export", "sql", "export/report", "pipeline",
	"study", "cmd",
}

// layerOf returns the place of the innermost layer that holds a package, or -1.
func layerOf(path string) int {
	for place, layer := range slices.Backward(layers) {
		if strings.HasPrefix(path+"/", layer+"/") {
			return place
		}
	}
	return -1
}

// studyOf returns the name of the study that holds a package, or "".
func studyOf(path string) string {
	if parts := strings.Split(path, "/"); parts[0] == "study" && len(parts) > 1 && parts[1] != "internal" {
		return parts[1]
	}
	return ""
}

// fault says why one package may not import another, or "" if it may.
func fault(importer, imported string) string {
	own, other := layerOf(importer), layerOf(imported)
	switch {
	case own < 0 || other < 0:
		return "one of them is in a folder that has no layer"
	case other > own:
		return layers[own] + " comes before " + layers[other]
	case own == other && studyOf(imported) != "" && studyOf(imported) != studyOf(importer):
		return "only the command imports a study"
	}
	return ""
}

func TestWhichImportsAreFaults(t *testing.T) {
	for pair, allowed := range map[[2]string]bool{
		{"engine/costs", "ingest/params"}:           true,
		{"ingest", "data"}:                          true,
		{"cmd/hato", "study/compare"}:               true,
		{"study/compare", "study/compare/method"}:   true,
		{"study/compare", "study/internal/fixture"}: true,
		{"internal/geo", "data"}:                    false,
		{"data", "ingest/params"}:                   false,
		{"export/report", "sql"}:                    true,
		{"export/maps", "sql"}:                      false,
		{"sql", "export/report"}:                    false,
		{"pipeline", "study/compare"}:               false,
		{"study/compare", "study/calibrate"}:        false,
		{"study/internal/fixture", "study/compare"}: false,
		{"tools", "internal/geo"}:                   false,
	} {
		if why := fault(pair[0], pair[1]); (why == "") != allowed {
			t.Errorf("%s importing %s: %q", pair[0], pair[1], why)
		}
	}
}

func TestImportsRunOneWay(t *testing.T) {
	list := exec.Command("go", "list", "-f",
		`{{.ImportPath}} {{join .Imports " "}} {{join .TestImports " "}} {{join .XTestImports " "}}`, module+"...")
	list.Stderr = os.Stderr
	output, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	checked := 0
	for line := range strings.Lines(string(output)) {
		paths := strings.Fields(line)
		importer := strings.TrimPrefix(paths[0], module)
		dependOnFiles(t, "../"+importer)
		for _, path := range slices.Compact(slices.Sorted(slices.Values(paths[1:]))) {
			if imported, ours := strings.CutPrefix(path, module); ours {
				checked++
				if why := fault(importer, imported); why != "" {
					t.Errorf("%s imports %s, but %s", importer, imported, why)
				}
			}
		}
	}
	if checked == 0 {
		t.Error("go list found no imports")
	}
}

// dependOnFiles makes `go test` run again when a file in the folder changes: it cannot see what `go list` reads.
func dependOnFiles(t *testing.T, folder string) {
	if _, err := os.ReadDir(folder); err != nil {
		t.Fatal(err)
	}
}
