package ingest

import "errors"

// A MovementsSpec is one [[movements]] table of the project file. The fields from Origin to Vehicle name columns.
type MovementsSpec struct {
	Path string `toml:"path,required"`
	TableFormat
	Origin      string `toml:"origin,required"`
	Destination string `toml:"destination,required"`
	Date        string `toml:"date,required"`
	// Animals may be left out when each row is one animal.
	Animals string `toml:"animals"`
	Species string `toml:"species"`
	Purpose string `toml:"purpose"`
	Vehicle string `toml:"vehicle"`
	// Level says what Origin and Destination hold: "farm" (the default) or "area".
	Level string `toml:"level" oneof:"farm,area"`
}

// Check refuses a table that cannot be read as shipments between farms.
func (s *MovementsSpec) Check() error {
	if s.Level == "area" {
		return errors.New(`level = "area" is not supported: give certificates that name farms, or generate movements with [gravity]`)
	}
	if s.Origin == s.Destination {
		return errors.New("origin and destination name the same column: name one column for each")
	}
	return nil
}
