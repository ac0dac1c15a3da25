package problem

import (
	"errors"
	"fmt"
	"io/fs"
)

const mostShown = 50

// A List gathers the problems of one input. It keeps the first ones and counts the rest.
type List struct {
	shown  []error
	hidden int
}

// Add records err, unless it is nil.
func (l *List) Add(err error) {
	switch {
	case err == nil:
	case len(l.shown) < mostShown:
		l.shown = append(l.shown, err)
	default:
		l.hidden++
	}
}

// Len returns how many problems were added.
func (l *List) Len() int { return len(l.shown) + l.hidden }

// Err joins the problems; it is nil when there are none.
func (l *List) Err() error {
	if l.hidden > 0 {
		return errors.Join(errors.Join(l.shown...), fmt.Errorf("and %d more problems", l.hidden))
	}
	return errors.Join(l.shown...)
}

// Unreadable explains why a file could not be opened or read.
func Unreadable(file string, err error) *Problem {
	if errors.Is(err, fs.ErrNotExist) {
		return &Problem{File: file, Message: "there is no such file; paths are relative to the project file"}
	}
	return &Problem{File: file, Message: "cannot be read: " + err.Error()}
}
