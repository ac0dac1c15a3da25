package ingest

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"
)

// A NetworkSpec is the [network] table of the project file.
type NetworkSpec struct {
	// Measures are computed beside degrees and components, which always are.
	Measures []string `toml:"measures" default:"[\"betweenness\", \"closeness\", \"chains\"]"`
	// Exact lifts the limits on work.
	Exact bool `toml:"exact"`
	// SampleSize is how many senders betweenness is estimated from.
	SampleSize *int `toml:"sample_size" min:"2"`
	// ChainStart and ChainEnd bound the contact chains. Both days are included.
	ChainStart string `toml:"chain_start"`
	ChainEnd   string `toml:"chain_end"`
}

// Check refuses unknown measures, and a window that is not one.
func (s *NetworkSpec) Check() error {
	for _, measure := range s.Measures {
		if !slices.Contains([]string{"betweenness", "closeness", "chains"}, measure) {
			return fmt.Errorf(`measures has %q: choose among "betweenness", "closeness" and "chains"; degrees and components are always computed`, measure)
		}
	}
	if s.SampleSize != nil && !slices.Contains(s.Measures, "betweenness") {
		return errors.New(`sample_size is for betweenness: add "betweenness" to measures, or remove sample_size`)
	}
	_, _, err := s.ChainWindow()
	return err
}

// ChainWindow returns the chains' first and last days, counted from 1970-01-01. An open end is the furthest int32.
func (s *NetworkSpec) ChainWindow() (first, last int32, err error) {
	day := func(key, text string, open int32) int32 {
		if text == "" {
			return open
		}
		date, bad := time.Parse(time.DateOnly, text)
		if bad != nil {
			err = fmt.Errorf("%s = %q is not a date: write it as 2024-03-31", key, text)
		}
		return int32(date.Unix() / (24 * 60 * 60))
	}
	first, last = day("chain_start", s.ChainStart, math.MinInt32), day("chain_end", s.ChainEnd, math.MaxInt32)
	if err == nil && first > last {
		err = fmt.Errorf("chain_start (%s) is after chain_end (%s): swap them", s.ChainStart, s.ChainEnd)
	}
	return first, last, err
}
