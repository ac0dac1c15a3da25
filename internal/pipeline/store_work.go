package pipeline

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/export"
)

// Each step writes to a folder of its own within workName. The dot hides them from R and Python.
const workName = ".hato-work"

var workFolderName = regexp.MustCompile(`^[0-9a-f]{32}$`)

func (s *store) workFolder(step *step) string {
	return filepath.Join(s.root, workName, step.record.Basis[:32])
}

// finishedBatches returns a simulation's whole batches, stored or in its work folder, in order. They may overlap.
func (s *store) finishedBatches(step *step) ([]engine.Batch, error) {
	files := s.reusable(step)
	err := fs.WalkDir(os.DirFS(s.workFolder(step)), ".", func(name string, _ fs.DirEntry, err error) error {
		files[name] = true
		return err
	})
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return export.WholeBatches(step.scenario.Name, files), nil
}

// clearWork removes the work folders that hold nothing to resume from.
func (s *store) clearWork() error {
	parent := filepath.Join(s.root, workName)
	entries, err := os.ReadDir(parent)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	for _, entry := range entries {
		folder := filepath.Join(parent, entry.Name())
		at := slices.IndexFunc(s.plan.steps, func(step *step) bool { return s.workFolder(step) == folder })
		if workFolderName.MatchString(entry.Name()) && (at < 0 || !s.holdsWork(s.plan.steps[at])) {
			if err := os.RemoveAll(folder); err != nil {
				return err
			}
		}
	}
	_ = os.Remove(parent) // fails, rightly, unless it is empty
	return nil
}

// holdsWork is true even for iterations beyond the plan's: the run that asked for them may be taken up again.
func (s *store) holdsWork(step *step) bool {
	if !step.resumable() {
		return false
	}
	record, upToDate := s.current(step)
	batches, err := s.finishedBatches(step)
	return !upToDate || err != nil || slices.ContainsFunc(batches, func(b engine.Batch) bool { return lastOf(b) > record.Iterations })
}
