// Package scratch makes temporary folders that a program can remove even when it cannot wait for their users.
package scratch

import (
	"os"
	"sync"
)

var folders sync.Map

// New makes a temporary folder whose name starts with prefix.
func New(prefix string) (string, error) {
	folder, err := os.MkdirTemp("", prefix)
	if err == nil {
		folders.Store(folder, true)
	}
	return folder, err
}

// Remove removes a folder that New made.
func Remove(folder string) error {
	defer folders.Delete(folder)
	return os.RemoveAll(folder)
}

// RemoveAll removes those that are left, as far as it can. It is for a program that is about to exit.
func RemoveAll() {
	for folder := range folders.Range {
		_ = Remove(folder.(string))
	}
}
