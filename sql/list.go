package sql

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"
)

// List describes every view and saved query, or those of one name. It needs no results, and no folders.
func List(ctx context.Context, w io.Writer, folders []string, library Library, name string, format Format) error {
	db, err := OpenAll(ctx, folders, Limits{})
	if len(folders) == 0 || errors.Is(err, errNoResults) {
		db, err = openSources(ctx, []*source{{storedSchema: "stored", viewSchema: "main"}}, Limits{})
	}
	if err != nil {
		return err
	}
	return errors.Join(db.list(ctx, w, library, name, format), db.Close())
}

func (db *DB) list(ctx context.Context, w io.Writer, library Library, only string, format Format) error {
	queries, err := library.queries()
	if err != nil {
		return err
	}
	unwanted := func(name string) bool { return only != "" && !strings.EqualFold(name, only) }
	items, err := db.describeViews(ctx, slices.DeleteFunc(slices.Sorted(maps.Keys(views())), unwanted))
	if err != nil {
		return err
	}
	for _, name := range slices.DeleteFunc(slices.Sorted(maps.Keys(queries)), unwanted) {
		items = append(items, queries[name].describe())
	}
	if len(items) == 0 {
		return fmt.Errorf("there is no view or saved query named %s; `hato sql --list` shows them all", only)
	}
	if format == Table {
		return writeList(w, items)
	}
	return db.printList(ctx, w, items, format)
}

func (q savedQuery) describe() listItem {
	item := listItem{kind: "query", name: q.name, description: firstComment(q.text), note: q.usage()}
	if q.path != "" {
		item.note += "; from " + q.path
	}
	for _, p := range q.parameters() {
		field := listField{p.name, p.kind, p.description}
		if strings.Contains(p.kind, "|") {
			field.kind, field.description = "choice", field.description+" One of "+strings.ReplaceAll(p.kind, "|", ", ")+"."
		}
		if p.fallback != "" && p.fallback != noValue {
			field.description += " Default: " + p.fallback + "."
		}
		item.fields = append(item.fields, field)
	}
	return item
}

func writeList(w io.Writer, items []listItem) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for i, item := range items {
		if i > 0 {
			fmt.Fprintln(out)
		}
		fmt.Fprintf(out, "%s (%s): %s\n", item.name, item.kind, item.description)
		if item.note != "" {
			fmt.Fprintf(out, "  (%s)\n", item.note)
		}
		for _, field := range item.fields {
			fmt.Fprintf(out, "  %s\t%s\t%s\n", field.name, strings.ToLower(field.kind), field.description)
		}
	}
	return out.Flush()
}

// printList gives a row for each item, with no field, and then one for each of its fields.
func (db *DB) printList(ctx context.Context, w io.Writer, items []listItem, format Format) error {
	var kinds, names, fields, types, descriptions []string
	for _, item := range items {
		for _, field := range append([]listField{{description: item.description}}, item.fields...) {
			kinds, names = append(kinds, item.kind), append(names, item.name)
			fields, types, descriptions = append(fields, field.name), append(types, field.kind), append(descriptions, field.description)
		}
	}
	err := db.execWith(ctx, `CREATE OR REPLACE TEMP TABLE listing AS SELECT unnest($1::TEXT[]) AS kind, unnest($2::TEXT[]) AS name,
		nullif(unnest($3::TEXT[]), '') AS field, nullif(unnest($4::TEXT[]), '') AS type, unnest($5::TEXT[]) AS description`,
		[]any{kinds, names, fields, types, descriptions})
	if err != nil {
		return err
	}
	return db.Print(ctx, w, "FROM listing", format)
}
