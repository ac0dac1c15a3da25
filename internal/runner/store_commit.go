package runner

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/atomicfile"
	"github.com/hato-epi/hato/internal/manifest"
)

// Commit makes the files in a step's work folder visible, all at once, in place of what they make stale.
func (s *Store) Commit(done *Step) error {
	record, m, kept := &done.Record, s.Manifest, s.Reusable(done)
	slices.SortFunc(record.Files, func(a, b manifest.File) int { return strings.Compare(a.Path, b.Path) })
	// A simulation that only gains or loses batches stays readable until the very swap.
	isEarlier := func(r manifest.Step) bool { return r.Basis == record.Basis }
	s.drop(func(r manifest.Step) bool {
		if isEarlier(r) {
			return !done.Resumable() || len(kept) < len(r.Files)
		}
		next := s.plan.WithBasis(r.Basis)
		// A simulation's basis covers all that its outbreaks rest on, so its batches still serve.
		return next == nil || s.plan.Position(r) < 0 && next.RestsOn(done) && !next.Resumable()
	})
	added, leaving := slices.DeleteFunc(record.Paths(), func(name string) bool { return kept[name] }), SetOf(m.Unfinished)
	for _, name := range added {
		if err := s.CheckFree(name, leaving); err != nil {
			return err
		}
	}
	m.Unfinished = append(m.Unfinished, added...)
	if err := s.clearUnfinished(kept); err != nil {
		return err
	}
	for _, name := range added {
		if err := linkOrCopy(filepath.Join(s.WorkFolder(done), filepath.FromSlash(name)), s.Locate(name)); err != nil {
			return err
		}
	}
	for i, file := range record.Files {
		info, err := os.Stat(s.Locate(file.Path))
		if err != nil {
			return err
		}
		record.Files[i].Bytes = info.Size()
	}
	final := SetOf(record.Paths())
	s.drop(isEarlier)
	m.Steps, m.Unfinished = append(m.Steps, *record), slices.DeleteFunc(m.Unfinished, func(name string) bool { return final[name] })
	place := func(r manifest.Step) int { return slices.Index(s.plan.Steps, s.plan.WithBasis(r.Basis)) }
	slices.SortFunc(m.Steps, func(a, b manifest.Step) int { return place(a) - place(b) })
	if err := m.Write(s.Root); err != nil {
		return err
	}
	return s.tidy()
}

// Retire removes the results that no step of the plan has a use for.
func (s *Store) Retire() error {
	s.drop(func(r manifest.Step) bool { return s.plan.WithBasis(r.Basis) == nil })
	return s.tidy()
}

// drop takes records out of the manifest, and leaves their files to be cleared.
func (s *Store) drop(goes func(manifest.Step) bool) {
	m := s.Manifest
	m.Steps = slices.DeleteFunc(m.Steps, func(record manifest.Step) bool {
		gone := goes(record)
		if gone {
			m.Unfinished = append(m.Unfinished, record.Paths()...)
		}
		return gone
	})
}

// tidy removes what earlier runs and steps left behind.
func (s *Store) tidy() error {
	if m := s.Manifest; len(m.Unfinished) > 0 {
		if err := s.clearUnfinished(nil); err != nil {
			return err
		}
		m.Unfinished = nil
		if err := m.Write(s.Root); err != nil {
			return err
		}
	}
	return s.clearWork()
}

// clearUnfinished hides the unfinished files from readers, and only then deletes them.
func (s *Store) clearUnfinished(except map[string]bool) error {
	m := s.Manifest
	m.ProgramVersion, m.Seed, m.MadeUp, m.Inputs = Version(), s.plan.Project.Seed, s.plan.Project.MadeUp, s.plan.Inputs
	m.CommandLine = s.plan.Project.CommandLine
	if err := m.Write(s.Root); err != nil {
		return err
	}
	for _, name := range m.Unfinished {
		if !except[name] {
			if err := s.remove(name); err != nil {
				return err
			}
		}
	}
	return nil
}

// remove deletes a file, and the folders that this leaves empty.
func (s *Store) remove(name string) error {
	for _, file := range []string{s.Locate(name), atomicfile.TemporaryName(s.Locate(name))} {
		if err := os.Remove(file); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	for folder := path.Dir(name); folder != "."; folder = path.Dir(folder) {
		if info, err := os.Lstat(s.Locate(folder)); err == nil && info.IsDir() {
			_ = os.Remove(s.Locate(folder)) // fails, rightly, unless it is empty
		}
	}
	return nil
}

// linkOrCopy leaves the source in place, so that a run that dies here loses no batch. Not every disk has hard links.
func linkOrCopy(source, target string) error {
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return err
	}
	if os.Link(source, target) == nil {
		return nil
	}
	file, err := os.Open(source)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	return atomicfile.Write(target, func(w io.Writer) error {
		_, err := io.Copy(w, file)
		return err
	})
}
