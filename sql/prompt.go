package sql

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// Prompt runs the statements that it reads from in, each ended by a semicolon, and writes their results to out.
// Prompts and errors go to console, and the session carries on after an error.
// With a nil console, as for a script, the first error ends it.
func (db *DB) Prompt(ctx context.Context, in io.Reader, out, console io.Writer, format Format) error {
	interactive := console != nil
	if !interactive {
		console = io.Discard
	}
	fmt.Fprintln(console, "End each query with a semicolon. SHOW TABLES; lists the views, and .quit leaves.")
	lines := bufio.NewReader(in)
	for pending := ""; ; {
		if pending == "" {
			fmt.Fprint(console, "hato> ")
		} else {
			fmt.Fprint(console, "  ... ")
		}
		line, readErr := readLine(ctx, lines)
		if readErr != nil && !errors.Is(readErr, io.EOF) {
			return readErr
		}
		if pending == "" && slices.Contains([]string{".quit", ".exit", "quit", "exit", `\q`}, strings.Trim(line, "; \t\r\n")) {
			return nil
		}
		var statements []string
		if statements, pending = splitStatements(pending + line); readErr != nil && pending != "" {
			statements = append(statements, pending)
		}
		for _, statement := range statements {
			if err := db.Print(ctx, out, statement, format); err != nil && !interactive {
				return err
			} else if err != nil {
				fmt.Fprintln(console, err)
			}
		}
		if readErr != nil {
			fmt.Fprintln(console)
			return nil
		}
	}
}

// readLine gives up when ctx ends, since a read from a terminal cannot be interrupted.
func readLine(ctx context.Context, lines *bufio.Reader) (string, error) {
	var line string
	done := make(chan error, 1)
	go func() {
		var err error
		line, err = lines.ReadString('\n')
		done <- err
	}()
	select {
	case err := <-done:
		return line, err
	case <-ctx.Done():
		return "", ctx.Err()
	}
}
