package ingest

import "github.com/hato-epi/hato/ingest/internal/boundaries"

// An AreaJoin says which rows of a table to read, and how they find their areas.
type AreaJoin struct {
	// Area is the table's column of codes or names.
	Area string `toml:"area,required"`
	// JoinTo is the area column that holds them: by default the code or the name, whichever fits more rows.
	JoinTo string `toml:"join_to"`
	// Parent is the table's column that tells namesakes apart, and ParentJoinTo the area column that it matches.
	Parent       string `toml:"parent"`
	ParentJoinTo string `toml:"parent_join_to"`
	// Aliases maps the table's spelling to the areas'.
	Aliases map[string]string `toml:"aliases"`
	// Filter keeps the rows that have one of the listed values in each of its columns.
	Filter map[string][]string `toml:"filter"`
	// Skip lists values of Area whose rows are left out.
	Skip []string `toml:"skip"`
}

// An AreaTableSpec is one [[area_table]] of the project file: a table that adds columns to the areas.
type AreaTableSpec struct {
	Path string `toml:"path,required"`
	TableFormat
	AreaJoin
	// Text and Numbers map the name of a new area column to the table's column.
	Text    map[string]string `toml:"text"`
	Numbers map[string]string `toml:"numbers"`
}

// Check reports keys that are missing or that contradict one another.
func (s *AreaTableSpec) Check() error {
	return mirror[*boundaries.TableSpec](s).Check()
}
