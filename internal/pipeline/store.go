package pipeline

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gofrs/flock"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/atomicfile"
	"github.com/hato-epi/hato/internal/manifest"
)

const lockName = ".hato.lock"

// A store keeps an output folder and its manifest in step. A file is named in the manifest before it is written
// and until it is removed, so whenever a run dies, the next one knows which files are Hato's and which are whole.
type store struct {
	root     string
	lock     *flock.Flock
	project  *ingest.Project
	plan     *plan
	manifest *manifest.Manifest
}

func openStore(root string, project *ingest.Project, plan *plan) (*store, error) {
	if err := os.MkdirAll(root, 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the output folder: %w", err)
	}
	s := &store{root: root, lock: flock.New(filepath.Join(root, lockName), flock.SetPermissions(0o666)), project: project, plan: plan}
	locked, err := s.lock.TryLock()
	if err != nil {
		return nil, fmt.Errorf("cannot lock the output folder: %w", err)
	}
	if !locked {
		return nil, fmt.Errorf("another run is writing to %s: wait for it, or choose another folder with --output", root)
	}
	if s.manifest, err = manifest.Read(root); errors.Is(err, fs.ErrNotExist) {
		s.manifest = &manifest.Manifest{}
	} else if err != nil {
		return nil, errors.Join(err, s.close())
	}
	return s, nil
}

func (s *store) close() error { return s.lock.Close() }

func (s *store) locate(name string) string { return filepath.Join(s.root, filepath.FromSlash(name)) }

// current returns the step's record, if its results are up to date.
func (s *store) current(step *step) (manifest.Step, bool) {
	for _, record := range s.manifest.Steps {
		if record.Fingerprint == step.record.Fingerprint {
			return record, !slices.ContainsFunc(record.Files, func(f manifest.File) bool { return !f.Intact(s.root) })
		}
	}
	return manifest.Step{}, false
}

func (s *store) holdsStale(stage *Stage) bool {
	return slices.ContainsFunc(s.manifest.Steps, func(record manifest.Step) bool {
		return record.Stage == stage.Name && s.plan.position(record) < 0
	})
}

// retire removes all that is stale or unfinished, and the results of the step that is being redone, if any.
func (s *store) retire(redone *step) error {
	m := s.manifest
	m.Steps = slices.DeleteFunc(m.Steps, func(record manifest.Step) bool {
		at := s.plan.position(record)
		stale := at < 0 || s.plan.steps[at] == redone
		if stale {
			m.Unfinished = append(m.Unfinished, record.Paths()...)
		}
		return stale
	})
	m.ProgramVersion, m.Seed, m.MadeUp, m.Inputs = Version(), s.project.Seed, s.project.MadeUp, s.plan.inputs
	if len(m.Unfinished) == 0 {
		return nil
	}
	if err := m.Write(s.root); err != nil {
		return err
	}
	for _, name := range m.Unfinished {
		if err := s.remove(name); err != nil {
			return err
		}
	}
	m.Unfinished = nil
	return m.Write(s.root)
}

// remove deletes a file, and the folders that this leaves empty.
func (s *store) remove(name string) error {
	for _, file := range []string{s.locate(name), atomicfile.TemporaryName(s.locate(name))} {
		if err := os.Remove(file); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	for folder := path.Dir(name); folder != "."; folder = path.Dir(folder) {
		if info, err := os.Lstat(s.locate(folder)); err == nil && info.IsDir() {
			_ = os.Remove(s.locate(folder)) // fails, rightly, unless it is empty
		}
	}
	return nil
}

// claim names files in the manifest, ahead of their writing.
func (s *store) claim(names ...string) error {
	listed := len(s.manifest.Unfinished)
	for _, name := range names {
		if err := s.checkFree(name); err != nil {
			return err
		}
	}
	for _, name := range names {
		if !slices.Contains(s.manifest.Unfinished[:listed], name) {
			s.manifest.Unfinished = append(s.manifest.Unfinished, name)
		}
	}
	if len(s.manifest.Unfinished) == listed {
		return nil
	}
	return s.manifest.Write(s.root)
}

func (s *store) checkFree(name string) error {
	if _, err := os.Lstat(s.locate(name)); err == nil {
		return fmt.Errorf("%s is in the way, and %s does not list it for this step: move it, or choose another folder with --output",
			s.locate(name), manifest.Name)
	}
	return nil
}

// commit makes a step's files visible, all at once.
func (s *store) commit(record *manifest.Step) error {
	slices.SortFunc(record.Files, func(a, b manifest.File) int { return strings.Compare(a.Path, b.Path) })
	for i, file := range record.Files {
		info, err := os.Stat(s.locate(file.Path))
		if err != nil {
			return err
		}
		record.Files[i].Bytes = info.Size()
	}
	m := s.manifest
	m.Steps, m.Unfinished = append(m.Steps, *record), nil
	slices.SortFunc(m.Steps, func(a, b manifest.Step) int { return s.plan.position(a) - s.plan.position(b) })
	return m.Write(s.root)
}
