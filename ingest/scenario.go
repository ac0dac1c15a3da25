package ingest

import "github.com/hato-epi/hato/ingest/params"

// A Scenario is one set of assumptions to simulate.
type Scenario struct {
	Name       string    `toml:"name,required"`
	Preset     string    `toml:"preset"`
	Iterations int       `toml:"iterations" min:"1" max:"100000000"`
	Index      IndexSpec `toml:"index"`
	// Model is the preset with the scenario's own values laid over it.
	Model *params.Model `toml:"-"`
}

// An IndexSpec says where outbreaks start.
type IndexSpec struct {
	Where string `toml:"where"` // SQL over farms, their area's columns and their centrality
	Count int    `toml:"count" min:"1"`
}
