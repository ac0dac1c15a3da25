package report

import (
	"context"
	"fmt"
	"strings"

	"github.com/hato-epi/hato/engine/costs"
	"github.com/hato-epi/hato/internal/page"
)

// Summaries returns, for each scenario, the answer in a few lines of English for a terminal.
func Summaries(ctx context.Context, study Study) (map[string][]string, error) {
	study.Language = ""
	b := newBuilder(ctx, study)
	if b.readScenarios(); b.Err != nil {
		return nil, b.Err
	}
	summaries := map[string][]string{}
	for _, s := range b.scenarios {
		for _, line := range b.summary(s) {
			summaries[s.Name] = append(summaries[s.Name], strings.ReplaceAll(line, "\u00a0", " "))
		}
	}
	return summaries, nil
}

func (b *builder) summary(s *scenario) (lines []string) {
	for _, k := range s.kinds() {
		name := strings.ToLower(b.kindName(k))
		if k == major {
			name = b.Sprintf("major (%d+ farms)", s.majorFarms)
		}
		line := fmt.Sprintf("%-20s %-12s", name+":", b.chance(s.chances[k]))
		if own := s.outbreaks.ofKind(k); len(own) > 0 {
			line += fmt.Sprintf(" farms %s, days %s",
				b.medianAndRange(own.farms(), b.whole), b.medianAndRange(own.days(), b.whole))
			if s.currency != "" {
				line += fmt.Sprintf(", cost %s %s", format(b.Short).percentile(own.costs(), 0.5), page.Printable(s.currency))
			}
		}
		lines = append(lines, strings.TrimSpace(line))
	}
	lines = append(lines, "(chance ± Monte Carlo error, then medians with the range of 95% of those outbreaks)")
	if len(s.unpriced) > 0 {
		lines = append(lines, "Used but not priced: "+costs.NameGaps(s.unpriced, false)+".")
	}
	if b.Areas != nil {
		lines = append(lines, "Map of areas reached. "+b.halves(s, mapKey{byArea, "areas"}))
	}
	return append(lines, b.advice(s)...)
}
