package runner

import (
	"debug/elf"
	"fmt"
	"os"
	"runtime/debug"
	"strings"
)

const unreleased = "(devel)"

// stampedVersion is set by the linker, from scripts/version.
var stampedVersion string

// Version returns the program's version, as make or the Go toolchain stamped it.
func Version() string {
	if stampedVersion != "" {
		return stampedVersion
	}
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
	if id := linkerID(path); len(id) > 0 {
		return version + string(id)
	}
	info, err := os.Stat(path)
	if err != nil {
		return version
	}
	return fmt.Sprint(version, info.Size(), info.ModTime().UnixNano())
}

// linkerID returns a Linux program's hash of itself, which, unlike its date, survives copying.
func linkerID(path string) []byte {
	program, err := elf.Open(path)
	if err != nil {
		return nil
	}
	defer func() { _ = program.Close() }()
	section := program.Section(".note.go.buildid")
	if section == nil {
		return nil
	}
	id, _ := section.Data()
	return id
}
