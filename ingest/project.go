package ingest

import "path/filepath"

// A Project is a checked project file.
type Project struct {
	// Path is the project file itself.
	Path string `toml:"-"`

	Title  string `toml:"title"`
	Seed   uint64 `toml:"seed"`
	Output string `toml:"output"`
	// MadeUp labels every result as resting on made-up data.
	MadeUp bool `toml:"made_up"`

	Boundaries *BoundariesSpec `toml:"boundaries"`
	Census     []CensusSpec    `toml:"census"`
	Movements  []MovementsSpec `toml:"movements"`
	Gravity    *GravitySpec    `toml:"gravity"`
	Map        MapSpec         `toml:"map"`
	Scenarios  []Scenario      `toml:"-"`
}

// Resolve returns where a path of the project file points.
func (p *Project) Resolve(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(p.Path), filepath.FromSlash(path))
}
