package naadsm

import (
	"bufio"
	"io"
	"sync"
)

// An orderedWriter writes the rows of run 1, then of run 2, and so on, in whatever order they come.
type orderedWriter struct {
	mutex    sync.Mutex
	out      *bufio.Writer
	turn     int
	early    map[int][]byte
	finished map[int]bool
}

func newOrderedWriter(out io.Writer, header []byte) *orderedWriter {
	return &orderedWriter{out: bufio.NewWriterSize(out, 1<<16), turn: 1, early: map[int][]byte{1: header}, finished: map[int]bool{}}
}

// write takes some of a run's rows; last says that they end it.
func (w *orderedWriter) write(run int, rows []byte, last bool) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.early[run] = append(w.early[run], rows...)
	w.finished[run] = last
	for {
		if _, err := w.out.Write(w.early[w.turn]); err != nil {
			return err
		}
		delete(w.early, w.turn)
		if !w.finished[w.turn] {
			return nil
		}
		delete(w.finished, w.turn)
		w.turn++
	}
}

func (w *orderedWriter) flush() error {
	if err := w.write(w.turn, nil, false); err != nil {
		return err
	}
	return w.out.Flush()
}
