package sql

import (
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

var (
	missingTable = regexp.MustCompile(`Table with name "?(\w+)"? does not exist`)
	identifier   = regexp.MustCompile(`\w+`)
	// These look at the catalogue, and so need every view.
	catalogueWords = []string{
		"show", "pragma", "export", "information_schema", "pg_catalog", "sqlite_master", "duckdb_views", "duckdb_columns",
	}
)

// noteUnavailable finds the views that some folder has no data for. Showing the other folders alone would mislead.
func (db *DB) noteUnavailable() {
	for name, v := range views() {
		for _, s := range db.sources {
			if reason := s.whyUnavailable(v); reason != nil {
				db.unavailable[name] = fmt.Errorf("the view %s%s %w", name, db.ofFolder(s), reason)
			}
		}
	}
}

func (db *DB) ofFolder(s *source) string {
	if len(db.sources) == 1 {
		return ""
	}
	return " of " + s.label
}

// createNamed makes the views that a statement might use. Making all of them would slow every opening.
func (db *DB) createNamed(ctx context.Context, statement string) error {
	words := identifier.FindAllString(strings.ToLower(statement), -1)
	if slices.ContainsFunc(words, func(word string) bool { return slices.Contains(catalogueWords, word) }) {
		words = append(words, slices.Sorted(maps.Keys(views()))...)
	}
	for i, word := range words {
		if s := db.sources[0]; i > 0 && words[i-1] == s.storedSchema && s.tables[word] != nil {
			if err := db.createStored(ctx, s, word); err != nil {
				return err
			}
		}
		if db.view(word) == nil || db.unavailable[word] != nil {
			continue
		}
		if err := db.createView(ctx, word); ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			// One view that does not fit the files must not take the others with it.
			db.unavailable[word] = fmt.Errorf("the view %s does not fit these results; if another version of Hato made them, `hato run` makes them again: %w", word, err)
		}
	}
	if slices.Contains(words, "rollback") || slices.Contains(words, "abort") {
		clear(db.created)
	}
	return nil
}

// view returns nil if there is none of the name. A program that has not imported a study sees its tables as they are stored.
func (db *DB) view(name string) *view {
	lacks := func(s *source) bool { return s.tables[name] == nil || !s.tables[name].ofStudy }
	if v := views()[name]; v != nil || slices.ContainsFunc(db.sources, lacks) {
		return v
	}
	return &view{query: "SELECT * FROM stored." + name, tables: []string{name}}
}

// createView computes a view within each folder, and only then stacks them, so that farms of two folders never meet.
func (db *DB) createView(ctx context.Context, name string) error {
	v := db.view(name)
	var parts []string
	for _, s := range db.sources {
		for _, table := range v.tables {
			if err := db.createStored(ctx, s, table); err != nil {
				return err
			}
		}
		if err := db.createOnce(ctx, s.viewSchema, name, s.queryOf(v)); err != nil {
			return err
		}
		parts = append(parts, s.labelled(s.viewSchema+"."+quoteName(name)))
	}
	if len(parts) == 1 {
		return nil
	}
	return db.createOnce(ctx, "main", name, strings.Join(parts, " UNION ALL BY NAME "))
}

func (s *source) labelled(table string) string {
	return "SELECT " + quoteText(s.label) + " AS folder, * FROM " + table
}

func (db *DB) createStored(ctx context.Context, s *source, name string) error {
	table := s.tables[name]
	if table == nil {
		return nil
	}
	if table.damage != nil {
		return table.damage
	}
	for _, other := range table.reads {
		if err := db.createStored(ctx, s, other); err != nil {
			return err
		}
	}
	query, err := table.query()
	if err == nil && name == "areas" {
		query, err = db.withProvince(ctx, query)
	}
	if err != nil {
		return err
	}
	return db.createOnce(ctx, s.storedSchema, name, query)
}

func (db *DB) createOnce(ctx context.Context, schema, name, query string) error {
	target := "memory." + schema + "." + quoteName(name)
	if db.created[target] {
		return nil
	}
	_, err := db.conn.ExecContext(ctx, "CREATE VIEW IF NOT EXISTS "+target+" AS\n"+query)
	db.created[target] = err == nil
	return err
}

// explain replaces DuckDB's complaint about a missing view with the reason.
func (db *DB) explain(err error) error {
	match := missingTable.FindStringSubmatch(err.Error())
	if match == nil {
		return err
	}
	name := strings.ToLower(match[1])
	if reason := db.unavailable[name]; reason != nil {
		return reason
	}
	if strings.Contains(err.Error(), "stored.") {
		return err
	}
	// DuckDB would suggest only the views made so far.
	return fmt.Errorf("there is no view or table named %s; the views are %s", match[1], strings.Join(slices.Sorted(maps.Keys(views())), ", "))
}
