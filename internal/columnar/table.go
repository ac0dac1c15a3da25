// Package columnar streams slices of structs to Parquet, and reads them back.
//
// A column is declared once, by a function that points at its field, and that serves both ways:
//
//	columnar.Table[Herd]{Name: "herds", Description: "Animals by farm.", Columns: []columnar.Column[Herd]{
//		columnar.Label("farm", "The farm's id.", farmIDs, func(h *Herd) *int32 { return &h.Farm }),
//		columnar.Int32("animals", "Head.", func(h *Herd) *int32 { return &h.Animals }),
//	}}
package columnar

import (
	"encoding/json"

	"github.com/apache/arrow-go/v18/arrow"
)

// A Table says how rows of type R are stored.
type Table[R any] struct {
	Name        string
	Description string
	Columns     []Column[R]
	// Metadata goes into the file's footer.
	Metadata map[string]string
}

// A Column is one field of R.
type Column[R any] struct {
	Name        string
	Description string

	arrowType arrow.DataType
	// encode may be called for several files at once.
	encode encoder[R]
	// newDecoder is nil for a column that is derived from others and not read back.
	newDecoder func() decoder[R]
}

type (
	encoder[R any] func(d *draft, rows []R) error
	decoder[R any] func(values arrow.Array, rows []R) error
)

// descriptionKey names the footer entry that describes the table and its columns, in JSON.
const descriptionKey = "hato:description"

func (t Table[R]) schema() (*arrow.Schema, error) {
	description := struct {
		Table   string            `json:"table"`
		Columns map[string]string `json:"columns"`
	}{t.Description, map[string]string{}}
	fields := make([]arrow.Field, len(t.Columns))
	for i, column := range t.Columns {
		fields[i] = arrow.Field{Name: column.Name, Type: column.arrowType, Nullable: true}
		description.Columns[column.Name] = column.Description
	}
	described, err := json.Marshal(description)
	if err != nil {
		return nil, err
	}
	footer := map[string]string{descriptionKey: string(described)}
	for key, value := range t.Metadata {
		footer[key] = value
	}
	metadata := arrow.MetadataFrom(footer)
	return arrow.NewSchema(fields, &metadata), nil
}
