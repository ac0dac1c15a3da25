package pipeline

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/manifest"
)

const lockName = ".hato.lock"

// A store keeps an output folder and its manifest in step. A file is named in the manifest before it appears
// and until it is removed, so whenever a run dies, the next one knows which files are Hato's and which are whole.
type store struct {
	root     string
	lock     *flock.Flock
	project  *ingest.Project
	plan     *plan
	manifest *manifest.Manifest
}

// Shards share a folder, since they write only to work folders. Any other run needs it to itself.
type lockMode func(*flock.Flock) (bool, error)

var (
	exclusive lockMode = (*flock.Flock).TryLock
	shared    lockMode = (*flock.Flock).TryRLock

	errBusy = errors.New("another run is writing")
)

func openStore(root string, project *ingest.Project, plan *plan, tryLock lockMode) (*store, error) {
	if err := os.MkdirAll(root, 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the output folder: %w", err)
	}
	s := &store{root: root, lock: newLock(filepath.Join(root, lockName)), project: project, plan: plan}
	locked, err := tryLock(s.lock)
	if err != nil {
		return nil, fmt.Errorf("cannot lock the output folder: %w", err)
	}
	if !locked {
		return nil, fmt.Errorf("%w to %s: wait for it, or choose another folder with --output", errBusy, root)
	}
	if s.manifest, err = manifest.Read(root); errors.Is(err, fs.ErrNotExist) {
		s.manifest = &manifest.Manifest{}
		return s, nil
	} else if err == nil {
		err = s.checkInputsAreNoResults()
	}
	if err != nil {
		return nil, errors.Join(err, s.close())
	}
	return s, nil
}

// newLock opens its file for writing too, as NFS requires.
func newLock(path string) *flock.Flock {
	return flock.New(path, flock.SetPermissions(0o666), flock.SetFlag(os.O_CREATE|os.O_RDWR))
}

func (s *store) close() error { return s.lock.Close() }

func (s *store) locate(name string) string { return filepath.Join(s.root, filepath.FromSlash(name)) }

func (s *store) checkInputsAreNoResults() error {
	root, err := filepath.Abs(s.root)
	own := setOf(s.manifest.Paths())
	for _, input := range s.plan.inputs {
		path, _ := filepath.Abs(s.project.Resolve(input.Path))
		if name, _ := filepath.Rel(root, path); own[filepath.ToSlash(name)] {
			return fmt.Errorf("%s is one of the results in %s, which a run may replace: copy it elsewhere, and name the copy", input.Path, s.root)
		}
	}
	return err
}

func setOf(names []string) map[string]bool {
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
	}
	return set
}

func (s *store) checkFree(name string, own map[string]bool) error {
	if _, err := os.Lstat(s.locate(name)); err == nil && !own[name] {
		return fmt.Errorf("%s is in the way, and %s does not list it for this step: move it, or choose another folder with --output", s.locate(name), manifest.Name)
	}
	return nil
}

// current returns the step's record, if its results are up to date.
func (s *store) current(step *step) (manifest.Step, bool) {
	for _, record := range s.manifest.Steps {
		if record.Fingerprint == step.record.Fingerprint {
			return record, !slices.ContainsFunc(record.Files, func(f manifest.File) bool { return !f.Intact(s.root) })
		}
	}
	return manifest.Step{}, false
}

// fresh returns the records that a step may read: stale ones stay until a step is ready to replace them.
// A store with no plan shows its folder as it stands.
func (s *store) fresh() []manifest.Step {
	return slices.DeleteFunc(slices.Clone(s.manifest.Steps), func(record manifest.Step) bool { return s.plan != nil && s.plan.position(record) < 0 })
}

func (s *store) holdsStale(stage *Stage) bool {
	return slices.ContainsFunc(s.manifest.Steps, func(record manifest.Step) bool {
		return record.Stage == stage.Name && s.plan.position(record) < 0
	})
}

// reusable returns the stored files that a simulation need not write again, whatever its number of iterations.
func (s *store) reusable(step *step) map[string]bool {
	files := map[string]bool{}
	for _, record := range s.manifest.Steps {
		if step.resumable() && record.Basis == step.record.Basis {
			for _, file := range record.Files {
				if file.Intact(s.root) {
					files[file.Path] = true
				}
			}
		}
	}
	return files
}
