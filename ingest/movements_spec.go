package ingest

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/hato-epi/hato/internal/table"
)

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

func (s *MovementsSpec) fromAreas() bool { return cmp.Or(s.OriginLevel, s.Level) == "area" }

func (s *MovementsSpec) toAreas() bool { return cmp.Or(s.DestinationLevel, s.Level) == "area" }

// Check refuses keys that are missing or that contradict one another.
func (s *MovementsSpec) Check() error {
	_, startErr := time.Parse(time.DateOnly, s.StartDate)
	namesAreas := s.fromAreas() || s.toAreas()
	switch {
	case s.Origin == s.Destination:
		return errors.New("origin and destination name the same column: name one column for each")
	case (s.Date == "") == (s.Month == ""):
		return errors.New("give either date, the column of dates or day numbers, or month, for monthly totals")
	case s.Month == "" && s.Year+s.Shipments != "":
		return errors.New("year and shipments belong to monthly totals: name the column of months with month, in place of date")
	case s.Month != "" && (!s.fromAreas() || !s.toAreas() || s.Animals == ""):
		return errors.New(`monthly totals need level = "area", and animals to name their column of head counts`)
	case s.StartDate != "" && (startErr != nil || s.Date == ""):
		return errors.New("start_date is the date of day 1 in the column named by date: write it as 2023-12-31")
	case s.RepeatedRows == mergeRepeats && namesAreas && s.Animals != "":
		return errors.New(`rows that name areas may be of different farms, so they cannot be merged: remove repeated_rows`)
	case s.RepeatedRows == dropRepeats && s.Animals == "":
		return errors.New(`with a row for each animal, dropping repeated rows would lose animals: name the column animals, or remove repeated_rows`)
	case s.Purpose == "" && len(s.SlaughterPurposes)+len(s.MarketPurposes)+len(s.SkipPurposes) > 0:
		return errors.New("purposes are listed, but not their column: name it with purpose")
	case (s.OriginParent+s.DestinationParent == "") != (s.ParentJoinTo == ""):
		return errors.New("origin_parent and destination_parent go with parent_join_to: the table's columns, and the area column that they match")
	case !namesAreas && (s.JoinTo+s.ParentJoinTo+s.Unmatched != "" || len(s.Aliases) > 0):
		return errors.New(`join_to, parent_join_to, aliases and unmatched apply to areas: set level = "area", or remove them`)
	}
	return errors.Join(listedOnce(s.SlaughterPurposes, s.MarketPurposes, s.SkipPurposes),
		listedOnce(s.Slaughterhouses, s.Markets), listedOnce(s.SlaughterhouseTypes, s.MarketTypes))
}

func listedOnce(lists ...[]string) error {
	for i, list := range lists {
		for _, value := range slices.Concat(lists[:i]...) {
			if listsValue(list, value) {
				return fmt.Errorf("%q is listed with two meanings: keep it in one list", value)
			}
		}
	}
	return nil
}

func listsValue(list []string, value string) bool {
	value = table.Fold(value)
	return slices.ContainsFunc(list, func(listed string) bool { return table.Fold(listed) == value })
}
