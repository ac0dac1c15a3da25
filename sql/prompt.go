package sql

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

const promptHelp = `End each query with a semicolon. Ctrl-C cancels it.
  .list [NAME]                 describes the views and saved queries
  .run NAME [PARAMETER=VALUE]  runs a saved query
  .quit                        leaves
`

var (
	commandWord = regexp.MustCompile(`(?:"[^"]*"|'[^']*'|\S)+`)
	quotation   = regexp.MustCompile(`"([^"]*)"|'([^']*)'`)
	// errAbandoned is Ctrl-C while a query is being typed.
	errAbandoned = errors.New("abandoned")
)

// A Session runs statements, each ended by a semicolon, and the commands .list, .run and .quit.
type Session struct {
	DB      *DB
	Library Library
	Format  Format
	Out     io.Writer
}

// A console is where a session's lines come from, and what decides whether an error ends it.
type console interface {
	readLine(prompt string) (string, error)
	remember(entry string)
	attempt(ctx context.Context, work func(context.Context) error) error
}

// RunScript stops at the first error.
func (s Session) RunScript(ctx context.Context, in io.Reader) error {
	return s.run(ctx, script{bufio.NewReader(in)})
}

type script struct{ lines *bufio.Reader }

func (s script) readLine(string) (string, error) { return s.lines.ReadString('\n') }

func (script) remember(string) {}

func (script) attempt(ctx context.Context, work func(context.Context) error) error { return work(ctx) }

func (s Session) run(ctx context.Context, c console) error {
	for {
		entry, readErr := readEntry(ctx, c)
		if errors.Is(readErr, errAbandoned) {
			continue
		}
		if readErr != nil && !errors.Is(readErr, io.EOF) {
			return readErr
		}
		if isQuit(entry) {
			return nil
		}
		c.remember(entry)
		if err := c.attempt(ctx, func(ctx context.Context) error { return s.runEntry(ctx, entry) }); err != nil || readErr != nil {
			return err
		}
	}
}

func isQuit(line string) bool {
	return slices.Contains([]string{".quit", ".exit", "quit", "exit", `\q`}, strings.Trim(line, "; \t\r\n"))
}

func isCommand(line string) bool { return strings.HasPrefix(strings.TrimSpace(line), ".") }

// readEntry reads one command, or lines until no statement is unfinished.
func readEntry(ctx context.Context, c console) (entry string, err error) {
	for prompt := "hato> "; ; prompt = "  ... " {
		line, err := readLine(ctx, c, prompt)
		entry += line
		if _, rest := splitStatements(entry); err != nil || rest == "" || isCommand(entry) || isQuit(entry) {
			return entry, err
		}
	}
}

// readLine gives up when ctx ends, since a read from a terminal cannot be interrupted.
func readLine(ctx context.Context, c console, prompt string) (string, error) {
	var line string
	done := make(chan error, 1)
	go func() {
		var err error
		line, err = c.readLine(prompt)
		done <- err
	}()
	select {
	case err := <-done:
		return strings.TrimPrefix(line, "\ufeff"), err
	case <-ctx.Done():
		return "", ctx.Err()
	}
}

func (s Session) runEntry(ctx context.Context, entry string) error {
	if isCommand(entry) {
		return s.runCommand(ctx, entry)
	}
	for _, statement := range allStatements(entry) {
		if err := s.DB.Print(ctx, s.Out, statement, s.Format); err != nil {
			return err
		}
	}
	return nil
}

func (s Session) runCommand(ctx context.Context, line string) error {
	words := commandWord.FindAllString(strings.TrimRight(line, "; \t\r\n"), -1)
	for i, word := range words {
		words[i] = quotation.ReplaceAllString(word, "$1$2")
	}
	switch {
	case words[0] == ".run" && len(words) > 1:
		return s.DB.PrintSaved(ctx, s.Out, s.Library, words[1], words[2:], s.Format)
	case words[0] == ".list" && len(words) <= 2:
		return s.DB.list(ctx, s.Out, s.Library, strings.Join(words[1:], ""), s.Format)
	case words[0] == ".help":
		_, err := io.WriteString(s.Out, promptHelp)
		return err
	default:
		return fmt.Errorf("cannot understand %q: the commands are .list [NAME], .run NAME [PARAMETER=VALUE], .help and .quit", strings.TrimSpace(line))
	}
}
