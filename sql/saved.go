package sql

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
)

var (
	queryName    = regexp.MustCompile(`^[\pL\pN_-]+$`)
	togetherLine = regexp.MustCompile(`(?m)^-- folders: together\s*$`)
)

// A Library is the saved queries: the files NAME.sql in these folders, then Hato's own. The first of a name wins.
type Library []string

// IsQueryName says whether text is the name of a saved query, and not SQL.
func IsQueryName(text string) bool { return queryName.MatchString(text) }

type savedQuery struct {
	name, text string
	path       string // empty for Hato's own
}

func (l Library) queries() (map[string]savedQuery, error) {
	all := map[string]savedQuery{}
	for name, text := range embeddedTexts(embedded, "queries") {
		all[name] = savedQuery{name: name, text: withIncluded(text)}
	}
	for _, folder := range slices.Backward(l) {
		files, err := os.ReadDir(folder)
		if err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, syscall.ENOTDIR) {
			return nil, err
		}
		for _, file := range files {
			name, isSQL := strings.CutSuffix(file.Name(), ".sql")
			if !isSQL || file.IsDir() || !IsQueryName(name) {
				continue
			}
			path := filepath.Join(folder, file.Name())
			text, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			all[name] = savedQuery{name, cleanText(text), path}
		}
	}
	return all, nil
}

// PrintSaved runs a saved query, with arguments of the form NAME=VALUE, and writes its result.
func (db *DB) PrintSaved(ctx context.Context, w io.Writer, library Library, name string, arguments []string, format Format) error {
	all, err := library.queries()
	if err != nil {
		return err
	}
	query, found := all[name]
	if !found && views()[name] != nil {
		return fmt.Errorf("%s is a view, not a saved query: try \"SELECT * FROM %[1]s\"", name)
	}
	if !found {
		return fmt.Errorf("there is no saved query named %s; there are %s", name, strings.Join(slices.Sorted(maps.Keys(all)), ", "))
	}
	result, err := db.runSaved(ctx, query, arguments)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return db.Print(ctx, w, result, format)
}

// runSaved keeps the rows in temporary tables, and returns the query that shows them.
func (db *DB) runSaved(ctx context.Context, query savedQuery, arguments []string) (string, error) {
	statement, err := db.OneQuery(ctx, query.text)
	if err != nil {
		return "", fmt.Errorf("%s: %w", query.path, err)
	}
	values, err := db.bind(ctx, query, arguments)
	if err != nil {
		return "", err
	}
	keepIn := func(table string) error {
		return db.execWith(ctx, "CREATE OR REPLACE TEMP TABLE "+table+" AS "+withoutComments(statement), values)
	}
	if len(db.sources) == 1 || togetherLine.MatchString(query.text) {
		return "FROM saved_result", keepIn("saved_result")
	}
	// Each folder is asked on its own, so that a query written for one joins no farms of two.
	var parts []string
	for _, s := range db.sources {
		if err := db.exec(ctx, "SET schema = "+quoteText(s.viewSchema)); err != nil {
			return "", err
		}
		table := "saved_result_" + s.viewSchema
		if err := errors.Join(keepIn(table), db.exec(context.WithoutCancel(ctx), "SET schema = 'main'")); err != nil {
			return "", err
		}
		parts = append(parts, s.labelled(table))
	}
	return strings.Join(parts, " UNION ALL BY NAME "), nil
}
