package sql

import (
	"bufio"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/hato-epi/hato/internal/columnar"
)

// A Format is a way to write a result.
type Format string

// The formats. JSON is an array of objects, and Arrow an IPC stream.
const (
	Table   Format = "table"
	CSV     Format = "csv"
	JSON    Format = "json"
	Parquet Format = "parquet"
	Arrow   Format = "arrow"
)

// ParseFormat returns the format of that name.
func ParseFormat(name string) (Format, error) {
	switch format := Format(name); format {
	case Table, CSV, JSON, Parquet, Arrow:
		return format, nil
	default:
		return "", fmt.Errorf("unknown format %q: choose table, csv, json, parquet or arrow", name)
	}
}

// Binary says whether the format is unfit for a terminal.
func (f Format) Binary() bool { return f == Parquet || f == Arrow }

// Print runs statements, separated by semicolons, and writes the result of the last.
func (db *DB) Print(ctx context.Context, w io.Writer, query string, format Format) error {
	if _, err := ParseFormat(string(format)); err != nil {
		return err
	}
	statements := allStatements(query)
	if len(statements) == 0 {
		return errors.New("the query is empty")
	}
	last := len(statements) - 1
	if err := db.exec(ctx, statements[:last]...); err != nil {
		return err
	}
	if format.Binary() {
		return db.printBinary(ctx, w, statements[last], format)
	}
	return db.withRows(ctx, statements[last], nil, func(rows *sql.Rows) error {
		result, err := newResult(rows)
		if err != nil {
			return err
		}
		buffer := bufio.NewWriter(w)
		write := map[Format]func(*bufio.Writer, *resultRows) error{Table: writeTable, CSV: writeCSV, JSON: writeJSON}[format]
		if err := write(buffer, result); err != nil {
			return err
		}
		return buffer.Flush()
	})
}

func (db *DB) printBinary(ctx context.Context, w io.Writer, query string, format Format) error {
	path := filepath.Join(db.scratch, "result.parquet")
	if err := db.exec(ctx, "COPY (\n"+query+"\n) TO "+quoteText(path)+" (FORMAT parquet, COMPRESSION zstd)"); err != nil {
		return err
	}
	if format == Arrow {
		return columnar.CopyAsArrow(w, path)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	_, err = io.Copy(w, file)
	return errors.Join(err, file.Close())
}
