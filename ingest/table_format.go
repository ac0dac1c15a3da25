package ingest

import (
	"github.com/hato-epi/hato/ingest/internal/input"
	"github.com/hato-epi/hato/internal/table"
)

// A TableFormat holds the keys that say how a table is written. Each is needed only where the file leaves a doubt.
type TableFormat struct {
	Sheet     string `toml:"sheet"`
	Encoding  string `toml:"encoding"`
	Separator string `toml:"separator"`
	// Decimal is the decimal mark, "." or ",".
	Decimal string `toml:"decimal"`
	// DateOrder says how to read dates such as 03/04/2023.
	DateOrder string `toml:"date_order" oneof:"dmy,mdy"`
	// HeaderRow is the first row of the header, and HeaderRows how many rows it takes.
	HeaderRow  int `toml:"header_row" min:"1"`
	HeaderRows int `toml:"header_rows" min:"1" max:"10"`
	// LastRow is the last row to read, where something else follows the table.
	LastRow int `toml:"last_row" min:"1"`
	// Scale multiplies counts of animals, which are then rounded: 1000 for a table in thousands.
	Scale float64 `toml:"scale" min:"0.001" max:"1000000000"`
}

func (f TableFormat) options(name string, want ...string) table.Options {
	return input.Format(f).Options(name, want...)
}
