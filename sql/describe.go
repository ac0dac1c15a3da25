package sql

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/internal/catalog"
	"github.com/hato-epi/hato/internal/manifest"
)

// A listItem is a view or a saved query.
type listItem struct {
	kind, name, description, note string
	fields                        []listField
}

// A listField is a view's column or a query's parameter.
type listField struct{ name, kind, description string }

var addedColumns = map[string]string{"scenario": "The scenario's name.", "folder": "The output folder that the row comes from."}

// describeViews turns to blank tables for the views that have no data.
func (db *DB) describeViews(ctx context.Context, names []string) (items []listItem, err error) {
	blank, err := openBlank(ctx)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, blank.Close()) }()
	for _, name := range names {
		item := listItem{kind: "view", name: name, description: views()[name].description}
		if item.fields, err = db.describeColumns(ctx, name); err != nil {
			return nil, err
		}
		if reason := db.unavailable[name]; reason != nil {
			item.note = reason.Error()
			if item.fields, err = blank.describeColumns(ctx, name); err != nil {
				return nil, err
			}
		}
		items = append(items, item)
	}
	return items, nil
}

// describeColumns falls back on the view's own lines if the view cannot be made.
func (db *DB) describeColumns(ctx context.Context, name string) (fields []listField, err error) {
	v := views()[name]
	if err := db.createNamed(ctx, name); err != nil {
		return nil, err
	}
	if db.unavailable[name] != nil {
		for _, column := range slices.Sorted(maps.Keys(v.columns)) {
			fields = append(fields, listField{name: column, description: v.columns[column]})
		}
		return fields, nil
	}
	stored, err := db.storedDescriptions(ctx, v)
	if err != nil {
		return nil, err
	}
	err = db.Each(ctx, "SELECT column_name, column_type FROM (DESCRIBE "+quoteName(name)+")", nil, func(rows *sql.Rows) error {
		var f listField
		err := rows.Scan(&f.name, &f.kind)
		f.description = cmp.Or(v.columns[f.name], stored[f.name], addedColumns[f.name])
		fields = append(fields, f)
		return err
	})
	return fields, err
}

// storedDescriptions reads files' footers. Of two columns of one name, that of the table named first wins.
func (db *DB) storedDescriptions(ctx context.Context, v *view) (map[string]string, error) {
	var footer struct {
		Columns map[string]string `json:"columns"`
	}
	for _, s := range db.sources {
		for _, name := range slices.Backward(v.tables) {
			table := s.tables[name]
			if table == nil || table.firstFile == "" {
				continue
			}
			var text string
			err := db.conn.QueryRowContext(ctx,
				"SELECT decode(value) FROM parquet_kv_metadata("+table.firstFile+") WHERE key = 'hato:description'").Scan(&text)
			if err == nil {
				err = json.Unmarshal([]byte(text), &footer) // adds to the map
			}
			if err != nil && !errors.Is(err, sql.ErrNoRows) {
				return nil, err
			}
		}
	}
	return footer.Columns, nil
}

// openBlank opens tables that have columns and no data.
func openBlank(ctx context.Context) (*DB, error) {
	db, err := openSources(ctx, []*source{{storedSchema: "stored", viewSchema: "main"}}, Limits{})
	if err != nil {
		return nil, err
	}
	if db.sources[0], err = writeBlank(db.scratch); err != nil {
		return nil, errors.Join(err, db.Close())
	}
	clear(db.unavailable)
	db.noteUnavailable()
	return db, nil
}

func writeBlank(root string) (*source, error) {
	var steps []manifest.Step
	folder := export.Folder{Root: root, Claim: func(file export.File) error {
		steps = append(steps, manifest.Step{Scenario: file.Scenario, Files: []manifest.File{{Path: file.Path, Table: file.Table}}})
		return nil
	}}
	if err := folder.WriteBlank("blank"); err != nil {
		return nil, err
	}
	for _, study := range catalog.All() {
		for _, table := range study.Tables {
			file := export.File{Table: table.Name, Path: table.Name + ".parquet"}
			if err := errors.Join(folder.Claim(file), table.WriteEmpty(filepath.Join(root, file.Path))); err != nil {
				return nil, err
			}
		}
	}
	for _, step := range steps {
		info, err := os.Stat(filepath.Join(root, step.Files[0].Path))
		if err != nil {
			return nil, err
		}
		step.Files[0].Bytes = info.Size()
	}
	return newSource(root, steps)
}
