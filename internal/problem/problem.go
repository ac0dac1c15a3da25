// Package problem describes bad input, for the readers below package ingest.
package problem

import (
	"fmt"
	"strings"
)

// An Issue records something that was dropped, repaired or assumed.
type Issue struct {
	File    string // as the project file spells it
	Row     int    // as a spreadsheet shows it; 0 when no single row is meant
	Problem string
	Action  string
}

// A Problem is input that cannot be used. Readers return all that they find, joined with errors.Join.
type Problem struct {
	File    string
	Sheet   string
	Row     int // as a spreadsheet shows it; 0 when no single row is meant
	Column  string
	Value   string
	Message string // what is wrong, and what to do about it
}

func (p *Problem) Error() string {
	place := []string{p.File}
	if p.Sheet != "" {
		place = append(place, fmt.Sprintf("sheet %q", p.Sheet))
	}
	if p.Row > 0 {
		place = append(place, fmt.Sprintf("row %d", p.Row))
	}
	if p.Column != "" {
		place = append(place, fmt.Sprintf("column %q", p.Column))
	}
	if p.Value != "" {
		place = append(place, fmt.Sprintf("value %q", p.Value))
	}
	return strings.Join(place, ", ") + ": " + p.Message
}
