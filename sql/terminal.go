package sql

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strings"

	"github.com/peterh/liner"

	"github.com/hato-epi/hato/internal/progress"
)

// RunPrompt reads from the process's terminal, and carries on after an error, which goes to messages.
// It takes Ctrl-C over for good: from then on that cancels a query, and not ctx.
func (s Session) RunPrompt(ctx context.Context, messages io.Writer) error {
	t := &terminal{messages: messages, interrupts: make(chan os.Signal, 1)}
	signal.Reset(os.Interrupt)
	signal.Notify(t.interrupts, os.Interrupt)
	defer signal.Stop(t.interrupts)
	fmt.Fprint(messages, promptHelp)
	if !progress.IsTerminal(os.Stdout) { // the editor would draw among the results
		t.plain = bufio.NewReader(os.Stdin)
		return s.run(ctx, t)
	}
	t.editor = liner.NewLiner()
	t.editor.SetCtrlCAborts(true)
	t.editor.SetMultiLineMode(true)
	// The editor would drop the tabs of a pasted query, and join its words.
	t.editor.SetWordCompleter(func(line string, at int) (string, []string, string) {
		return string([]rune(line)[:at]), []string{" "}, string([]rune(line)[at:])
	})
	if err := t.openHistory(); err != nil {
		fmt.Fprintln(messages, "History will not be kept:", err)
	} else {
		defer func() { _ = t.history.Close() }()
	}
	return errors.Join(s.run(ctx, t), t.editor.Close())
}

type terminal struct {
	editor     *liner.State
	plain      *bufio.Reader // in place of the editor
	history    *os.File
	messages   io.Writer
	interrupts chan os.Signal
}

func (t *terminal) openHistory() error {
	settings, err := os.UserConfigDir()
	if err != nil {
		return err
	}
	folder := filepath.Join(settings, "hato")
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return err
	}
	if t.history, err = os.OpenFile(filepath.Join(folder, "sql_history"), os.O_RDWR|os.O_APPEND|os.O_CREATE, 0o600); err != nil {
		return err
	}
	text, err := io.ReadAll(t.history)
	for line := range strings.Lines(string(text)) {
		t.editor.AppendHistory(strings.TrimSpace(line))
	}
	return err
}

func (t *terminal) readLine(prompt string) (string, error) {
	if t.editor == nil {
		fmt.Fprint(t.messages, prompt)
		return t.plain.ReadString('\n')
	}
	line, err := t.editor.Prompt(prompt)
	if errors.Is(err, liner.ErrPromptAborted) {
		return "", errAbandoned
	}
	if err != nil {
		fmt.Fprintln(t.messages)
	}
	return line + "\n", err
}

// remember keeps a query of many lines as one entry. A line break within quotes cannot be kept.
func (t *terminal) remember(entry string) {
	line := strings.TrimSpace(entry)
	if !isCommand(entry) {
		line = withoutComments(entry)
	}
	if t.editor == nil || line == "" || strings.Contains(line, "\n") {
		return
	}
	t.editor.AppendHistory(line)
	if t.history != nil {
		fmt.Fprintln(t.history, line)
	}
}

func (t *terminal) attempt(ctx context.Context, work func(context.Context) error) error {
	if len(t.interrupts) > 0 {
		<-t.interrupts // meant for an earlier query
	}
	running, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		select {
		case <-t.interrupts:
			cancel()
		case <-running.Done():
		}
	}()
	if err := work(running); err != nil && running.Err() != nil {
		fmt.Fprintln(t.messages, "\nCancelled.")
	} else if err != nil {
		fmt.Fprintln(t.messages, err)
	}
	return ctx.Err()
}
