package pipeline

import (
	"fmt"
	"os"
	"runtime/debug"
	"strings"
)

const unreleased = "(devel)"

// Version returns the program's version, as the Go toolchain stamped it.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return unreleased
}

// buildIdentity tells apart programs that could give different results.
// A build from uncommitted code has no version of its own, so its file stands in for one.
func buildIdentity() string {
	version := Version()
	if version != unreleased && !strings.HasSuffix(version, "+dirty") {
		return version
	}
	path, err := os.Executable()
	if err != nil {
		return version
	}
	info, err := os.Stat(path)
	if err != nil {
		return version
	}
	return fmt.Sprint(version, info.Size(), info.ModTime().UnixNano())
}
