// Package sql shows an output folder as DuckDB views.
package sql

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/duckdb/duckdb-go/v2"

	"github.com/hato-epi/hato/internal/manifest"
)

// Limits bound what DuckDB uses. Zero leaves the choice to it.
type Limits struct {
	MemoryMB int // beyond this it spills to temporary files
	Threads  int
}

// A DB is one session over an output folder, as the folder was when it was opened. It is not for concurrent use.
type DB struct {
	pool    *sql.DB
	conn    *sql.Conn
	scratch string
	// unavailable says, for each view that could not be made, why not.
	unavailable map[string]error
}

// Open makes the views over the files that the folder's manifest names.
func Open(ctx context.Context, folder string, limits Limits) (*DB, error) {
	contents, err := manifest.Read(folder)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("there are no results in %s yet: run `hato run` first", folder)
	}
	if err != nil {
		return nil, err
	}
	if folder, err = filepath.Abs(folder); err != nil {
		return nil, err
	}
	db := &DB{unavailable: map[string]error{}}
	if db.scratch, err = os.MkdirTemp("", "hato-sql-"); err != nil {
		return nil, err
	}
	if err = db.connect(ctx, limits); err == nil {
		err = db.createViews(ctx, folder, contents)
	}
	if err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return db, nil
}

func (db *DB) connect(ctx context.Context, limits Limits) error {
	settings := url.Values{
		"autoinstall_known_extensions": {"false"},
		"autoload_known_extensions":    {"false"},
		"allow_community_extensions":   {"false"},
		// INSTALL then looks in an empty folder, not on the network.
		"custom_extension_repository": {db.scratch},
		"extension_directory":         {db.scratch},
		"temp_directory":              {filepath.Join(db.scratch, "spill")},
	}
	if limits.MemoryMB > 0 {
		settings.Set("memory_limit", fmt.Sprintf("%dMB", limits.MemoryMB))
	}
	if limits.Threads > 0 {
		settings.Set("threads", strconv.Itoa(limits.Threads))
	}
	connector, err := duckdb.NewConnector("?"+settings.Encode(), nil)
	if err != nil {
		return err
	}
	db.pool = sql.OpenDB(connector)
	if db.conn, err = db.pool.Conn(ctx); err != nil {
		return err
	}
	return db.exec(ctx, "SET enable_geoparquet_conversion = false")
}

// Close ends the session and removes its temporary files.
func (db *DB) Close() error {
	var err error
	if db.conn != nil {
		err = db.conn.Close()
	}
	if db.pool != nil {
		err = errors.Join(err, db.pool.Close())
	}
	return errors.Join(err, os.RemoveAll(db.scratch))
}

// Each runs a query, with args in place of $1, $2 and so on, and calls row for each row of the result.
func (db *DB) Each(ctx context.Context, query string, args []any, row func(*sql.Rows) error) error {
	return db.withRows(ctx, query, args, func(rows *sql.Rows) error {
		for rows.Next() {
			if err := row(rows); err != nil {
				return err
			}
		}
		return nil
	})
}

func (db *DB) withRows(ctx context.Context, query string, args []any, use func(*sql.Rows) error) error {
	rows, err := db.conn.QueryContext(ctx, query, args...)
	if err != nil {
		return db.explain(err)
	}
	defer func() { _ = rows.Close() }()
	if err := use(rows); err != nil {
		return err
	}
	return rows.Err()
}

func (db *DB) exec(ctx context.Context, statements ...string) error {
	for _, statement := range statements {
		if _, err := db.conn.ExecContext(ctx, statement); err != nil {
			return db.explain(err)
		}
	}
	return nil
}

func quoteText(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }

func quoteName(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }
