package register

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/scratch"
)

// bareSeconds finds the mark of seconds in 29°54'30"S, where it is not doubled as in a quoted cell.
var bareSeconds = regexp.MustCompile(`(\d ?['’′´] ?\d+(?:[.,]\d+)? ?)"([^"]|$)`)

// readProjectRows reads a register's rows. CSV forbids a quotation mark inside an unquoted cell, so a file that is
// refused for its marks of seconds is read again, from a copy that has two apostrophes for each.
func readProjectRows(
	path string, spec *Spec, areas *areajoin.Areas, problems *faults,
) (register *Register, issues []problem.Issue, err error) {
	untouched := *problems
	register, issues, err = readRegisterRows(path, spec, areas, problems, false)
	if err == nil || !strings.Contains(err.Error(), "quotation mark") {
		return register, issues, err
	}
	text, readErr := os.ReadFile(path)
	if readErr != nil || !bareSeconds.Match(text) {
		return nil, nil, err
	}
	folder, err := scratch.New("hato-register-")
	if err != nil {
		return nil, nil, err
	}
	defer func() { err = errors.Join(err, scratch.Remove(folder)) }()
	copied := filepath.Join(folder, filepath.Base(path))
	if err := os.WriteFile(copied, bareSeconds.ReplaceAll(text, []byte("$1''$2")), 0o600); err != nil {
		return nil, nil, err
	}
	*problems = untouched
	return readRegisterRows(copied, spec, areas, problems, false)
}
