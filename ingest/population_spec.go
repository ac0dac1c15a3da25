package ingest

// A PopulationSpec is the [population] table: how a census becomes farms.
type PopulationSpec struct {
	Types []TypeRule `toml:"type"`
}

// A TypeRule gives a production type to the farms that it fits. It counts the head of its species and categories.
type TypeRule struct {
	Name       string   `toml:"name,required"`
	Species    []string `toml:"species"`
	Categories []string `toml:"categories"`
	MinShare   float64  `toml:"min_share" min:"0" max:"1"`
	MinHead    int      `toml:"min_head" min:"0"`
	MaxHead    *int     `toml:"max_head" min:"0"`
}
