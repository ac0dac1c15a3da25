package ingest

import "github.com/hato-epi/hato/ingest/internal/census"

// A CensusSpec is one [[census]] table of the project file.
type CensusSpec struct {
	Path string `toml:"path,required"`
	TableFormat
	AreaJoin

	// Species names the animals of the whole table. SpeciesColumn and SpeciesColumns are its alternatives.
	Species string `toml:"species"`
	// SpeciesColumn holds the species of each row of a long table.
	SpeciesColumn string `toml:"species_column"`
	// SpeciesNames chooses among that column's values: species = its spelling in the table.
	SpeciesNames map[string]string `toml:"species_names"`
	// SpeciesColumns maps each species of a wide table to its column of head counts.
	SpeciesColumns map[string]string `toml:"species_columns"`

	// Animals and Farms name columns.
	Animals string `toml:"animals"`
	Farms   string `toml:"farms"`
	// FarmsScale replaces Scale for farms and size classes.
	FarmsScale float64 `toml:"farms_scale" min:"1"`
	// MeanHerd is the head per farm to assume where farms were not counted.
	MeanHerd float64 `toml:"mean_herd" min:"1"`
	// SizeClasses maps head per farm, such as "1-50" or "501+", to a column of farm counts.
	SizeClasses map[string]string `toml:"size_classes"`
	// Categories maps an age and sex category to its columns of head counts.
	Categories map[string][]string `toml:"categories"`
	// CategoryColumn holds the category of each row of a long table.
	CategoryColumn string `toml:"category_column"`
	// ZeroMarks are what the table prints for none, such as "-".
	ZeroMarks []string `toml:"zero_marks"`

	// Weight is the area column that shares out a row among several areas.
	Weight         string          `toml:"weight"`
	SpeciesWeights []SpeciesWeight `toml:"species_weight"`
	Growth         []CensusGrowth  `toml:"growth"`
	// Unmatched and NoGeometry say what to do with animals that cannot be placed; by default the run stops.
	Unmatched  string `toml:"unmatched" oneof:"stop,drop,spread"`
	NoGeometry string `toml:"no_geometry" oneof:"stop,drop,spread"`
}

// A SpeciesWeight replaces a census's Weight for some species, and may keep them to areas whose columns are within limits.
// A row is shared out by the first one that gives any of its areas a weight.
type SpeciesWeight struct {
	Species []string           `toml:"species,required"`
	Weight  string             `toml:"weight,required"`
	AtLeast map[string]float64 `toml:"at_least"`
	AtMost  map[string]float64 `toml:"at_most"`
}

// A CensusGrowth projects head counts forward: by To / From, or by PercentPerYear over Years. All but Years name area columns.
type CensusGrowth struct {
	Species        []string `toml:"species"` // all, when empty
	From           string   `toml:"from"`
	To             string   `toml:"to"`
	PercentPerYear string   `toml:"percent_per_year"`
	Years          float64  `toml:"years" min:"0" max:"100"`
}

// Check reports a growth that is given in neither way, or in both.
func (g *CensusGrowth) Check() error {
	return (*census.Growth)(g).Check()
}

// Check reports keys that are missing or that contradict one another.
func (s *CensusSpec) Check() error {
	return mirror[*census.Spec](s).Check()
}
