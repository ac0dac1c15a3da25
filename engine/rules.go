package engine

import (
	"fmt"

	"github.com/hato-epi/hato/ingest/params"
)

// byPair finds, for each source and target type, the last of the rules that holds for them, or nil.
func byPair[R any](e *epidemic, key string, rules []R, pair func(*R) *params.Pair) [][]*R {
	found := make([][]*R, len(e.world.types))
	for from := range found {
		found[from] = make([]*R, len(found))
	}
	for i := range rules {
		p := pair(&rules[i])
		if p == nil {
			continue
		}
		for _, names := range [][]string{p.From, p.To} {
			for _, name := range names {
				e.types.CheckName(fmt.Sprintf("%s.%d", key, i+1), name)
			}
		}
		for from := range found {
			for to := range found {
				if e.types.Matches(p.From, from) && e.types.Matches(p.To, to) {
					found[from][to] = &rules[i]
				}
			}
		}
	}
	return found
}

// orZero fills the gaps in an optional parameter.
func orZero[T any](values []*T) []T {
	filled := make([]T, len(values))
	for i, value := range values {
		if value != nil {
			filled[i] = *value
		}
	}
	return filled
}
