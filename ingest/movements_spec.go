package ingest

import "github.com/hato-epi/hato/ingest/internal/movements"

// A MovementsSpec is one [[movements]] table of the project file. The fields from Origin to Driver name columns.
type MovementsSpec struct {
	Path string `toml:"path,required"`
	TableFormat
	Origin      string `toml:"origin,required"`
	Destination string `toml:"destination,required"`
	// Date holds dates or day numbers. A table of monthly totals has Month instead, and perhaps Year and Shipments.
	Date      string `toml:"date"`
	Month     string `toml:"month"`
	Year      string `toml:"year"`
	Shipments string `toml:"shipments"`
	// Animals may be left out when each row is one animal.
	Animals string `toml:"animals"`
	Species string `toml:"species"`
	Purpose string `toml:"purpose"`
	Vehicle string `toml:"vehicle"`
	Owner   string `toml:"owner"`
	Driver  string `toml:"driver"`

	// StartDate is the date of day 1, where Date holds day numbers.
	StartDate string `toml:"start_date"`
	// RepeatedRows says what to do with a row that equals an earlier one. The default is to keep it or,
	// when each row is one animal, to merge it into the earlier one's shipment.
	RepeatedRows string `toml:"repeated_rows" oneof:"keep,merge,drop"`
	// BadRows is "drop" to leave out, and record, the rows that cannot be used. By default they stop the run.
	BadRows string `toml:"bad_rows" json:",omitempty"`
	// SpeciesNames gives each species its spellings in the table.
	SpeciesNames map[string][]string `toml:"species_names"`

	// These list values of Purpose. Where one is nil, the usual words are recognised.
	SlaughterPurposes []string `toml:"slaughter_purposes"`
	MarketPurposes    []string `toml:"market_purposes"`
	SkipPurposes      []string `toml:"skip_purposes"`
	// These list holdings, and types of the register.
	Slaughterhouses     []string `toml:"slaughterhouses"`
	Markets             []string `toml:"markets"`
	SlaughterhouseTypes []string `toml:"slaughterhouse_types"`
	MarketTypes         []string `toml:"market_types"`

	// Level says what Origin and Destination hold: "farm" (the default) or "area". Either end may have its own.
	Level            string `toml:"level" oneof:"farm,area"`
	OriginLevel      string `toml:"origin_level" oneof:"farm,area"`
	DestinationLevel string `toml:"destination_level" oneof:"farm,area"`
	// These join areas, as those of an AreaJoin do.
	JoinTo            string            `toml:"join_to"`
	OriginParent      string            `toml:"origin_parent"`
	DestinationParent string            `toml:"destination_parent"`
	ParentJoinTo      string            `toml:"parent_join_to"`
	Aliases           map[string]string `toml:"aliases"`
	Unmatched         string            `toml:"unmatched" oneof:"drop"`
}

// Check refuses keys that are missing or that contradict one another.
func (s *MovementsSpec) Check() error {
	return mirror[*movements.Spec](s).Check()
}
