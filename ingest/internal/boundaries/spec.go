package boundaries

import (
	"errors"
	"strings"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/ingest/internal/input"
)

// A Spec has the fields of ingest.BoundariesSpec, which explains them.
type Spec struct {
	Path     string
	Code     string
	Name     string
	Province string
	Filter   *map[string][]string

	Layer    string
	CRS      string
	Encoding string
}

// A TableSpec has the fields of ingest.AreaTableSpec, which explains them.
type TableSpec struct {
	Path string
	input.Format
	areajoin.Keys
	Text    map[string]string
	Numbers map[string]string
}

// Check reports keys that are missing or that contradict one another.
func (s *TableSpec) Check() error {
	if len(s.Text)+len(s.Numbers) == 0 {
		return errors.New(`name the columns to add, such as text = { region = "REGION" } or numbers = { altitude = "ALTITUDE" }`)
	}
	for _, columns := range []map[string]string{s.Text, s.Numbers} {
		for name, source := range columns {
			if strings.TrimSpace(name) == "" || strings.TrimSpace(source) == "" {
				return errors.New("the name of a column cannot be empty")
			}
		}
	}
	return s.Keys.Check()
}
