package runner

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/hato-epi/hato/internal/manifest"
)

// WouldReplace reports whether doing some steps would remove stale results.
func (s *Store) WouldReplace(steps []*Step) bool {
	return slices.ContainsFunc(s.Manifest.Steps, func(record manifest.Step) bool { return s.plan.Position(record) < 0 }) &&
		slices.ContainsFunc(steps, func(step *Step) bool {
			_, upToDate := s.Current(step)
			return !upToDate
		})
}

// Aside is a folder for a second store, on the same disk, whose results replace nothing until they are taken.
func (s *Store) Aside() string { return filepath.Join(s.Root, workName, "aside") }

// ClearAside removes that store.
func (s *Store) ClearAside() error {
	err := os.RemoveAll(s.Aside())
	_ = os.Remove(filepath.Dir(s.Aside())) // fails, rightly, unless it is empty
	return err
}

// Take commits those of some steps that are up to date only in another store of the same plan.
func (s *Store) Take(other *Store, steps []*Step) error {
	for _, step := range steps {
		record, there := other.Current(step)
		if _, here := s.Current(step); here || !there {
			continue
		}
		if err := os.RemoveAll(s.WorkFolder(step)); err != nil {
			return err
		}
		for _, name := range record.Paths() {
			if err := linkOrCopy(other.Locate(name), filepath.Join(s.WorkFolder(step), filepath.FromSlash(name))); err != nil {
				return err
			}
		}
		step.Record = record
		if err := s.Commit(step); err != nil {
			return err
		}
	}
	return nil
}
