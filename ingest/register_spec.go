package ingest

import "github.com/hato-epi/hato/ingest/internal/register"

// A RegisterSpec names a file of known farms. A column that is not named is found by its usual names;
// one that is named "" is not read.
type RegisterSpec struct {
	Path string `toml:"path,required"`
	TableFormat
	Layer string `toml:"layer"`
	CRS   string `toml:"crs"`

	ID       *string `toml:"id"`
	Type     *string `toml:"type"`
	Animals  *string `toml:"animals"`
	Lon      *string `toml:"lon"`
	Lat      *string `toml:"lat"`
	Status   *string `toml:"status"`
	DaysIn   *string `toml:"days_in"`
	DaysLeft *string `toml:"days_left"`
	Area     *string `toml:"area"`
	// Species gives each species the columns whose sum is its head.
	Species map[string][]string `toml:"species"`
	// Synthetic names the column that marks made-up farms, as Hato's own farms view does.
	Synthetic *string `toml:"synthetic" json:",omitempty"`
	// MeanHerd is the head assumed where a count is missing.
	MeanHerd *float64 `toml:"mean_herd" json:",omitempty"`
	// BadRows is "drop" to leave out, and record, the rows that cannot be used. By default they stop the run.
	BadRows string `toml:"bad_rows" json:",omitempty"`
}

// Check refuses keys that would count animals twice, or not at all.
func (s *RegisterSpec) Check() error {
	return mirror[*register.Spec](s).Check()
}

// RegisterFiles lists the files that the register is read from: a Shapefile has several.
func (p *Project) RegisterFiles() []string {
	return p.WithSidecars(p.Register.Path)
}
