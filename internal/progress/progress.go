// Package progress shows how far a job has come: as a bar on a terminal, and as plain lines elsewhere.
package progress

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	redrawInterval = 100 * time.Millisecond
	lineInterval   = 5 * time.Second
)

// IsTerminal says whether a reader or writer is a terminal.
func IsTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// A Task is a job under way. Workers only count; one goroutine draws.
type Task struct {
	done, total atomic.Int64
	stop        chan struct{}
	drawing     sync.WaitGroup
}

// Start shows a task until Stop. Nothing else may write to w meanwhile.
func Start(w io.Writer, label string) *Task {
	t := &Task{stop: make(chan struct{})}
	if IsTerminal(w) {
		t.drawing.Go(func() { t.drawBar(w, label) })
	} else {
		t.drawing.Go(func() { t.printLines(w, label) })
	}
	return t
}

// Expect says how many units of work there are, which gives the task a bar and a time left.
func (t *Task) Expect(total int) { t.total.Store(int64(total)) }

// Advance counts one unit of work. Any goroutine may call it.
func (t *Task) Advance() { t.done.Add(1) }

// Stop ends the task and clears its bar.
func (t *Task) Stop() {
	close(t.stop)
	t.drawing.Wait()
}

func (t *Task) every(interval time.Duration, show func(done, total int64)) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		select {
		case <-t.stop:
			return
		case <-ticker.C:
			show(t.done.Load(), t.total.Load())
		}
	}
}

func (t *Task) drawBar(w io.Writer, label string) {
	const clearLine = "\r\x1b[K"
	start := time.Now()
	var bar *progressbar.ProgressBar
	t.every(redrawInterval, func(done, total int64) {
		if total == 0 {
			fmt.Fprintf(w, "%s%s: %s", clearLine, label, time.Since(start).Round(time.Second))
			return
		}
		if bar == nil {
			bar = progressbar.NewOptions64(total, progressbar.OptionSetWriter(w), progressbar.OptionSetDescription(label),
				progressbar.OptionShowCount(), progressbar.OptionSetPredictTime(true), progressbar.OptionFullWidth())
		}
		_ = bar.Set64(done) // a bar that cannot be drawn is no reason to stop
	})
	fmt.Fprint(w, clearLine)
}

func (t *Task) printLines(w io.Writer, label string) {
	start := time.Now()
	t.every(lineInterval, func(done, total int64) {
		fmt.Fprintf(w, "%s: %s\n", label, status(done, total, time.Since(start)))
	})
}

func status(done, total int64, elapsed time.Duration) string {
	if done == 0 || total == 0 {
		return fmt.Sprintf("working for %s", elapsed.Round(time.Second))
	}
	left := time.Duration(float64(elapsed) * float64(total-done) / float64(done))
	return fmt.Sprintf("%d of %d, about %s left", done, total, left.Round(time.Second))
}
