package sql

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/manifest"
)

// Each file is one view: a line that describes it, a line that names the stage that makes its data,
// and a query over the tables of the schema "stored". A line "-- optional: TABLE AS SELECT ..." lets the view do
// without a table: the query gives the columns of an empty one.
//
//go:embed views/*.sql
var viewFiles embed.FS

var (
	stageLine    = regexp.MustCompile(`(?m)^-- stage: (.+)$`)
	optionalLine = regexp.MustCompile(`(?m)^-- optional: (\w+) AS (.+)$`)
	storedName   = regexp.MustCompile(`\bstored\.(\w+)`)
	missingTable = regexp.MustCompile(`Table with name "?(\w+)"? does not exist`)
	// DuckDB takes every path for a pattern.
	globEscaper = strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]")
)

func (db *DB) createViews(ctx context.Context, folder string, contents *manifest.Manifest) error {
	tables, err := db.createStored(ctx, folder, contents)
	if err != nil {
		return err
	}
	files, err := fs.ReadDir(viewFiles, "views")
	if err != nil {
		return err
	}
	for _, file := range files {
		text, err := fs.ReadFile(viewFiles, "views/"+file.Name())
		if err != nil {
			return err
		}
		name, query := strings.TrimSuffix(file.Name(), ".sql"), withStandIns(string(text), tables)
		if reason := whyUnavailable(query, tables); reason != nil {
			db.unavailable[name] = fmt.Errorf("the view %s %w", name, reason)
		} else if err := db.exec(ctx, "CREATE VIEW "+quoteName(name)+" AS\n"+query); err != nil {
			// One view that does not fit the files must not take the others with it.
			db.unavailable[name] = fmt.Errorf("the view %s does not fit these results; if another version of Hato made them, `hato run` makes them again: %w", name, err)
		}
	}
	return ctx.Err()
}

// withStandIns puts an empty table in the place of each optional one that no step wrote.
func withStandIns(query string, tables map[string]*storedTable) string {
	for _, match := range optionalLine.FindAllStringSubmatch(query, -1) {
		if name, columns := match[1], match[2]; tables[name] == nil {
			query = regexp.MustCompile(`\bstored\.`+name+`\b`).ReplaceAllLiteralString(query, "("+columns+" LIMIT 0) AS "+name)
		}
	}
	return query
}

// A storedTable is the files of one table: a query for each step that wrote some.
type storedTable struct {
	parts  []string
	damage error
}

// createStored takes scenarios' names from the manifest, not from folders' names,
// so that they stay text whatever they, or the folders above the output, look like.
func (db *DB) createStored(ctx context.Context, folder string, contents *manifest.Manifest) (map[string]*storedTable, error) {
	tables := map[string]*storedTable{}
	for _, step := range contents.Steps {
		paths := map[string][]string{}
		for _, file := range step.Files {
			if file.Table == "" {
				continue
			}
			if tables[file.Table] == nil {
				tables[file.Table] = &storedTable{}
			}
			path := filepath.Join(folder, filepath.FromSlash(file.Path))
			if !file.Intact(folder) {
				tables[file.Table].damage = fmt.Errorf("%s is missing or was changed; `hato run` makes it again", path)
			}
			paths[file.Table] = append(paths[file.Table], quoteText(globEscaper.Replace(path)))
		}
		columns := "*"
		if step.Scenario != "" {
			columns = quoteText(step.Scenario) + " AS scenario, *"
		}
		for name, list := range paths {
			part := fmt.Sprintf("SELECT %s FROM read_parquet([%s], hive_partitioning = false)", columns, strings.Join(list, ", "))
			tables[name].parts = append(tables[name].parts, part)
		}
	}
	if err := db.exec(ctx, "CREATE SCHEMA stored"); err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(tables)) {
		if table := tables[name]; table.damage == nil {
			table.damage = db.exec(ctx, "CREATE VIEW stored."+quoteName(name)+" AS "+strings.Join(table.parts, " UNION ALL "))
		}
	}
	return tables, ctx.Err()
}

func whyUnavailable(query string, tables map[string]*storedTable) error {
	for _, match := range storedName.FindAllStringSubmatch(query, -1) {
		table := tables[match[1]]
		if table == nil && match[1] == "areas" && tables["farms"] != nil {
			return errors.New("needs areas, and the project has no [boundaries]; farms and farm_risk need none")
		}
		if table == nil && match[1] == "farms" && tables["movements"] != nil {
			return errors.New("needs to know where farms are: add a [register], or a [[census]] with [boundaries]")
		}
		if table == nil {
			return fmt.Errorf("has no data yet: `hato %s` makes it, if the project has the inputs for it", stageLine.FindStringSubmatch(query)[1])
		}
		if table.damage != nil {
			return fmt.Errorf("cannot be read: %w", table.damage)
		}
	}
	return nil
}

// explain replaces DuckDB's complaint about a missing view with the reason.
func (db *DB) explain(err error) error {
	if match := missingTable.FindStringSubmatch(err.Error()); match != nil {
		if reason := db.unavailable[strings.ToLower(match[1])]; reason != nil {
			return reason
		}
	}
	return err
}
