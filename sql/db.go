// Package sql shows an output folder as DuckDB views.
package sql

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/duckdb/duckdb-go/v2"

	"github.com/hato-epi/hato/internal/manifest"
	"github.com/hato-epi/hato/internal/scratch"
)

// Limits bound what DuckDB uses. Zero leaves the choice to it.
type Limits struct {
	MemoryMB int // beyond this it spills to temporary files
	Threads  int
}

// A DB is one session over output folders, as they were when it was opened. It is not for concurrent use.
type DB struct {
	pool    *sql.DB
	conn    *sql.Conn
	scratch string
	sources []*source
	created map[string]bool // by a view's full name
	// unavailable says, for each view that cannot be made, why not.
	unavailable map[string]error
}

// Open shows the files that the folder's manifest names as views.
func Open(ctx context.Context, folder string, limits Limits) (*DB, error) {
	return OpenAll(ctx, []string{folder}, limits)
}

// OpenSteps shows only some of a folder's results, for the run that is writing to it.
//
// Deprecated: its steps are of an internal type, so only Hato itself can call it.
func OpenSteps(ctx context.Context, folder string, steps []manifest.Step, limits Limits) (*DB, error) {
	s, err := newSource(folder, steps)
	if err != nil {
		return nil, err
	}
	return openSources(ctx, []*source{s}, limits)
}

// OpenAll opens several folders together. With more than one, every view gains a first column, folder.
func OpenAll(ctx context.Context, folders []string, limits Limits) (*DB, error) {
	if len(folders) == 0 {
		return nil, errors.New("no output folder was given")
	}
	var sources []*source
	for i, folder := range folders {
		s, err := readSource(folder)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(folders[:i], func(other string) bool { return sameFolder(folder, other) }) {
			return nil, fmt.Errorf("the folder %s is given twice, and its rows would count twice", folder)
		}
		if len(folders) > 1 {
			s.storedSchema, s.viewSchema = fmt.Sprint("stored_", i+1), fmt.Sprint("folder_", i+1)
		}
		sources = append(sources, s)
	}
	return openSources(ctx, sources, limits)
}

func sameFolder(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

func openSources(ctx context.Context, sources []*source, limits Limits) (db *DB, err error) {
	db = &DB{sources: sources, created: map[string]bool{}, unavailable: map[string]error{}}
	db.noteUnavailable()
	if db.scratch, err = scratch.New("hato-sql-"); err != nil {
		return nil, err
	}
	if err = db.connect(ctx, limits); err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return db, nil
}

// noSlurmLimit matches what Slurm sets for --mem=0, which asks for all of a node's memory.
var noSlurmLimit = regexp.MustCompile(`^\s*0+[KMGTkmgt]?\s*$`)

// hideNoSlurmLimit keeps DuckDB from taking it for no memory at all.
func hideNoSlurmLimit() (err error) {
	for _, name := range []string{"SLURM_MEM_PER_NODE", "SLURM_MEM_PER_CPU"} {
		if noSlurmLimit.MatchString(os.Getenv(name)) {
			err = errors.Join(err, os.Unsetenv(name))
		}
	}
	return err
}

func (db *DB) connect(ctx context.Context, limits Limits) error {
	if err := hideNoSlurmLimit(); err != nil {
		return err
	}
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
	setup := []string{"SET enable_geoparquet_conversion = false"}
	for _, s := range db.sources {
		setup = append(setup, "CREATE SCHEMA "+s.storedSchema, "CREATE SCHEMA IF NOT EXISTS "+s.viewSchema)
	}
	return db.exec(ctx, setup...)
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
	return errors.Join(err, scratch.Remove(db.scratch))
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

func (db *DB) withRows(ctx context.Context, query string, args []any, use func(*sql.Rows) error) (err error) {
	defer func() { err = cmp.Or(db.checkUnchanged(), err) }()
	if err := cmp.Or(db.checkUnchanged(), db.createNamed(ctx, query)); err != nil {
		return err
	}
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
		if err := db.execWith(ctx, statement, nil); err != nil {
			return err
		}
	}
	return nil
}

func (db *DB) execWith(ctx context.Context, statement string, args []any) (err error) {
	defer func() { err = cmp.Or(db.checkUnchanged(), err) }()
	if err := cmp.Or(db.checkUnchanged(), db.createNamed(ctx, statement)); err != nil {
		return err
	}
	if _, err := db.conn.ExecContext(ctx, statement, args...); err != nil {
		return db.explain(err)
	}
	return nil
}

func quoteText(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }

func quoteName(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }
