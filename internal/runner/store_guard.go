package runner

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/hato-epi/hato/internal/manifest"
)

// ErrInTheWay is CheckFree's error for a result that has no place to go.
var ErrInTheWay = errors.New("is in the way")

// Inspect refuses a folder that cannot take a plan's results, and changes nothing. Its Store is only for reading.
func Inspect(root string, plan *Plan) (*Store, error) {
	if err := checkRoot(root); err != nil {
		return nil, err
	}
	s := &Store{Root: root, plan: plan}
	return s, s.readManifest()
}

func checkRoot(root string) error {
	if err := cmp.Or(checkWritable(root), checkWritable(filepath.Join(root, workName))); err != nil {
		return fmt.Errorf("cannot use the output folder: %w", err)
	}
	return nil
}

func (s *Store) readManifest() (err error) {
	if s.Manifest, err = manifest.Read(s.Root); errors.Is(err, fs.ErrNotExist) {
		s.Manifest = &manifest.Manifest{}
		return nil
	} else if err != nil {
		return err
	}
	return s.checkInputsAreNoResults()
}

// checkWritable looks at a folder, or at the nearest one above it if it has yet to be made.
func checkWritable(folder string) error {
	info, err := os.Lstat(folder)
	if above := filepath.Dir(folder); err != nil && above != folder {
		return checkWritable(above)
	} else if err == nil && info.Mode()&fs.ModeSymlink != 0 {
		info, err = os.Stat(folder)
	}
	const writeAndEnter = 0o3
	if err != nil || !info.IsDir() {
		return fmt.Errorf("%s %w, and is not a folder: move it, or choose another folder with --output", folder, ErrInTheWay)
	} else if err := syscall.Access(folder, writeAndEnter); err != nil && !errors.Is(err, fs.ErrNotExist) { // another run may have tidied it away
		return fmt.Errorf("%s %w, and cannot be written to (%w): choose another folder with --output", folder, ErrInTheWay, err)
	}
	return nil
}

func (s *Store) checkInputsAreNoResults() error {
	root, err := filepath.Abs(s.Root)
	own := SetOf(s.Manifest.Paths())
	for _, input := range s.plan.Inputs {
		path, _ := filepath.Abs(s.plan.Project.Resolve(input.Path))
		if name, _ := filepath.Rel(root, path); own[filepath.ToSlash(name)] {
			return fmt.Errorf("%s is one of the results in %s, which a run may replace: copy it elsewhere, and name the copy", input.Path, s.Root)
		}
	}
	return err
}

// CheckFree refuses to write over a file that is not among Hato's own, or where no file can be made.
func (s *Store) CheckFree(name string, own map[string]bool) error {
	if _, err := os.Lstat(s.Locate(name)); err == nil && !own[name] {
		return fmt.Errorf("%s %w, and %s does not list it for this step: move it, or choose another folder with --output",
			s.Locate(name), ErrInTheWay, manifest.Name)
	}
	return checkWritable(filepath.Dir(s.Locate(name)))
}
