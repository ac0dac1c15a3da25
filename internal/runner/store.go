package runner

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"

	"github.com/hato-epi/hato/internal/manifest"
)

const lockName = ".hato.lock"

// A Store keeps an output folder and its manifest in step. A file is named in the manifest before it appears
// and until it is removed, so whenever a run dies, the next one knows which files are Hato's and which are whole.
type Store struct {
	Root     string
	lock     *flock.Flock
	Manifest *manifest.Manifest
	plan     *Plan
}

// A LockMode says who else may use a folder. Shards share one, since they write only to work folders. Any other run needs it to itself.
type LockMode func(*flock.Flock) (bool, error)

// The modes of locking, and what OpenStore says when another run has the folder.
var (
	Exclusive LockMode = (*flock.Flock).TryLock
	Shared    LockMode = (*flock.Flock).TryRLock

	ErrBusy = errors.New("another run is writing")
)

// OpenStore locks a folder for a plan's results, and makes it if need be.
func OpenStore(root string, plan *Plan, tryLock LockMode) (*Store, error) {
	if err := checkRoot(root); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(root, 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the output folder: %w", err)
	}
	s := &Store{Root: root, lock: NewLock(filepath.Join(root, lockName)), plan: plan}
	locked, err := tryLock(s.lock)
	if err != nil {
		return nil, fmt.Errorf("cannot lock the output folder: %w", err)
	}
	if !locked {
		return nil, fmt.Errorf("%w to %s: wait for it, or choose another folder with --output", ErrBusy, root)
	}
	if err := s.readManifest(); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

// NewLock opens its file for writing too, as NFS requires.
func NewLock(path string) *flock.Flock {
	return flock.New(path, flock.SetPermissions(0o666), flock.SetFlag(os.O_CREATE|os.O_RDWR))
}

// Close unlocks the folder.
func (s *Store) Close() error { return s.lock.Close() }

// Locate returns the path of a result.
func (s *Store) Locate(name string) string { return filepath.Join(s.Root, filepath.FromSlash(name)) }

// SetOf returns some names as a set.
func SetOf(names []string) map[string]bool {
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
	}
	return set
}

// Current returns the step's record, if its results are up to date.
func (s *Store) Current(step *Step) (manifest.Step, bool) {
	for _, record := range s.Manifest.Steps {
		if record.Fingerprint == step.Record.Fingerprint {
			return record, !slices.ContainsFunc(record.Files, func(f manifest.File) bool { return !f.Intact(s.Root) })
		}
	}
	return manifest.Step{}, false
}

// Fresh returns the records that a step may read: stale ones stay until a step is ready to replace them.
// A Store with no plan shows its folder as it stands.
func (s *Store) Fresh() []manifest.Step {
	return slices.DeleteFunc(slices.Clone(s.Manifest.Steps), func(record manifest.Step) bool {
		if s.plan == nil {
			return false
		}
		at := s.plan.Position(record)
		return at < 0 || s.plan.Steps[at].LeftOut
	})
}

// HoldsStale reports whether the folder has results of a stage that the plan does not.
func (s *Store) HoldsStale(stage string) bool {
	return slices.ContainsFunc(s.Manifest.Steps, func(record manifest.Step) bool {
		return record.Stage == stage && s.plan.Position(record) < 0
	})
}

// Reusable returns the stored files that a simulation need not write again, whatever its number of iterations.
func (s *Store) Reusable(step *Step) map[string]bool {
	files := map[string]bool{}
	for _, record := range s.Manifest.Steps {
		if step.Resumable() && record.Basis == step.Record.Basis {
			for _, file := range record.Files {
				if file.Intact(s.Root) {
					files[file.Path] = true
				}
			}
		}
	}
	return files
}
