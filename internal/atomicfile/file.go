// Package atomicfile writes files that appear whole or not at all.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// A File is written under a temporary name until Commit.
type File struct {
	path   string
	file   *os.File
	buffer *bufio.Writer
}

// TemporaryName is where path is written first. It is fixed, so that what a killed run left can be found.
// The leading dot hides it from R and Python when they read a whole folder.
func TemporaryName(path string) string {
	return filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".hato-tmp")
}

// Create starts a file, and makes its folder if need be.
func Create(path string) (*File, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, err
	}
	file, err := os.Create(TemporaryName(path))
	if err != nil {
		return nil, err
	}
	return &File{path: path, file: file, buffer: bufio.NewWriterSize(file, 1<<16)}, nil
}

func (f *File) Write(p []byte) (int, error) { return f.buffer.Write(p) }

// Commit gives the file its name. If that fails, nothing is left behind.
func (f *File) Commit() error {
	err := errors.Join(f.buffer.Flush(), f.file.Sync(), f.file.Close())
	if err == nil {
		err = os.Rename(f.file.Name(), f.path)
	}
	if err != nil {
		f.Discard()
		return fmt.Errorf("writing %s: %w", f.path, err)
	}
	return nil
}

// Discard removes a file that was not committed.
func (f *File) Discard() {
	_ = f.file.Close()
	_ = os.Remove(f.file.Name())
}

// Write makes a file of all that fill writes.
func Write(path string, fill func(io.Writer) error) error {
	file, err := Create(path)
	if err != nil {
		return err
	}
	if err := fill(file); err != nil {
		file.Discard()
		return err
	}
	return file.Commit()
}
