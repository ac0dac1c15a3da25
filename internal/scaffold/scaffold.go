// Package scaffold writes an example project for a user to start from.
package scaffold

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/hato-epi/hato/data"
	"github.com/hato-epi/hato/internal/atomicfile"
)

// Write puts an example's files in a folder and returns their paths. If any of them exists, it writes none.
func Write(example, folder string) ([]string, error) {
	files, err := data.Example(example)
	if err != nil {
		return nil, err
	}
	paths := make([]string, len(files))
	for i, file := range files {
		paths[i] = filepath.Join(folder, filepath.FromSlash(file.Name))
		if _, err := os.Lstat(paths[i]); err == nil {
			return nil, fmt.Errorf("%s already exists, so nothing was written: choose another folder", paths[i])
		}
	}
	for i, file := range files {
		err := atomicfile.Write(paths[i], func(w io.Writer) error {
			_, err := w.Write(file.Content)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return paths, nil
}
