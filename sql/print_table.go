package sql

import (
	"context"
	"io"
	"path/filepath"
)

// PrintTable writes rows that are no part of the results. store is given the path of a temporary Parquet file to fill.
func (db *DB) PrintTable(ctx context.Context, w io.Writer, format Format, store func(path string) error) error {
	path := filepath.Join(db.scratch, "table.parquet")
	if err := store(path); err != nil {
		return err
	}
	return db.Print(ctx, w, "FROM read_parquet("+quoteText(globEscaper.Replace(path))+", hive_partitioning = false)", format)
}
