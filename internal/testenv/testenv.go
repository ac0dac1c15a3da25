// Package testenv finds the outside data that some tests use.
package testenv

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// Shared returns the path of a file in the reference folder: $HATO_SHARED, or "shared" beside the checkout.
// The test is skipped when there is no such folder.
func Shared(tb testing.TB, path string) string {
	tb.Helper()
	root := os.Getenv("HATO_SHARED")
	if root == "" {
		_, here, _, _ := runtime.Caller(0)
		root = filepath.Join(filepath.Dir(here), "..", "..", "..", "shared")
		if _, err := os.Stat(root); err != nil {
			tb.Skip("no reference data beside the checkout; set HATO_SHARED to run this test")
		}
	}
	return filepath.Join(root, filepath.FromSlash(path))
}
