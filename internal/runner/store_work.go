package runner

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

// Each step writes to a folder of its own within workName. The dot hides them from R and Python.
const workName = ".hato-work"

var workFolderName = regexp.MustCompile(`^[0-9a-f]{32}$`)

// WorkFolder is where a step writes until it is committed.
func (s *Store) WorkFolder(step *Step) string {
	return filepath.Join(s.Root, workName, step.Record.Basis[:32])
}

// FinishedFiles returns a resumable step's files, stored or in its work folder.
func (s *Store) FinishedFiles(step *Step) (map[string]bool, error) {
	files := s.Reusable(step)
	err := fs.WalkDir(os.DirFS(s.WorkFolder(step)), ".", func(name string, _ fs.DirEntry, err error) error {
		files[name] = true
		return err
	})
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return files, nil
}

// clearWork removes the work folders that hold nothing to resume from.
func (s *Store) clearWork() error {
	parent := filepath.Join(s.Root, workName)
	entries, err := os.ReadDir(parent)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	for _, entry := range entries {
		folder := filepath.Join(parent, entry.Name())
		at := slices.IndexFunc(s.plan.Steps, func(step *Step) bool { return s.WorkFolder(step) == folder })
		if workFolderName.MatchString(entry.Name()) && (at < 0 || !s.holdsWork(s.plan.Steps[at])) {
			if err := os.RemoveAll(folder); err != nil {
				return err
			}
		}
	}
	_ = os.Remove(parent) // fails, rightly, unless it is empty
	return nil
}

// holdsWork is true even for iterations beyond the plan's: the run that asked for them may be taken up again.
func (s *Store) holdsWork(step *Step) bool {
	if !step.Resumable() {
		return false
	}
	record, upToDate := s.Current(step)
	files, err := s.FinishedFiles(step)
	return !upToDate || err != nil || step.Resume.LastIteration(files) > record.Iterations
}
