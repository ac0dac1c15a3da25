package movements

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/hato-epi/hato/ingest/internal/input"
)

// A Spec has the fields of ingest.MovementsSpec, which explains them.
type Spec struct {
	Path string
	input.Format
	Origin      string
	Destination string
	Date        string
	Month       string
	Year        string
	Shipments   string
	Animals     string
	Species     string
	Purpose     string
	Vehicle     string
	Owner       string
	Driver      string

	StartDate    string
	RepeatedRows string
	BadRows      string
	SpeciesNames map[string][]string

	SlaughterPurposes   []string
	MarketPurposes      []string
	SkipPurposes        []string
	Slaughterhouses     []string
	Markets             []string
	SlaughterhouseTypes []string
	MarketTypes         []string

	Level             string
	OriginLevel       string
	DestinationLevel  string
	JoinTo            string
	OriginParent      string
	DestinationParent string
	ParentJoinTo      string
	Aliases           map[string]string
	Unmatched         string
}

func (s *Spec) fromAreas() bool { return cmp.Or(s.OriginLevel, s.Level) == "area" }

func (s *Spec) toAreas() bool { return cmp.Or(s.DestinationLevel, s.Level) == "area" }

// Check refuses keys that are missing or that contradict one another.
func (s *Spec) Check() error {
	_, startErr := time.Parse(time.DateOnly, s.StartDate)
	namesAreas := s.fromAreas() || s.toAreas()
	switch {
	case !slices.Contains([]string{"", "stop", "drop"}, s.BadRows):
		return errors.New(`bad_rows is "stop" or "drop"`)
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
			if input.Lists(list, value) {
				return fmt.Errorf("%q is listed with two meanings: keep it in one list", value)
			}
		}
	}
	return nil
}
