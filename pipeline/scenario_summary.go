package pipeline

import (
	"context"
	stdsql "database/sql"
	"fmt"
	"math"
	"strings"

	"golang.org/x/text/number"

	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/export/report"
	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/sql"
)

const endingsQuery = `SELECT ended, count(*) FROM iterations WHERE scenario = $1 GROUP BY ended ORDER BY ended`

func summarizeScenarios(ctx context.Context, s *session, steps []*step) error {
	out := s.options.Results
	areas, err := theAreas.get(s)
	if err != nil {
		return err
	}
	return s.query(ctx, func(db *sql.DB) error {
		study := report.Study{DB: db, Project: s.project, Areas: areas}
		if s.hasIntactCosts() {
			study.Tables = []string{"costs"}
		}
		summaries, err := report.Summaries(ctx, study)
		if err != nil {
			return err
		}
		for _, step := range steps {
			endings, err := describeEndings(ctx, db, step.scenario.Name)
			if err != nil {
				return err
			}
			fmt.Fprintf(out, "scenario %q: %s\n", step.scenario.Name, endings)
			for _, line := range summaries[step.scenario.Name] {
				fmt.Fprintf(out, "  %s\n", line)
			}
			for _, label := range step.Record.Labels {
				fmt.Fprintf(out, "  Note: %s\n", label)
			}
		}
		return nil
	})
}

// hasIntactCosts is false before the costs stage has run, and when its files were damaged since.
func (s *session) hasIntactCosts() (found bool) {
	for _, step := range s.store.Fresh() {
		for _, file := range step.Files {
			if file.Table == "costs" && !file.Intact(s.store.Root) {
				return false
			}
			found = found || file.Table == "costs"
		}
	}
	return found
}

// describeEndings says how many iterations there were, and how many of them a stop rule cut short.
func describeEndings(ctx context.Context, db *sql.DB, scenario string) (string, error) {
	var total, cutShort int
	var rules []string
	err := db.Each(ctx, endingsQuery, []any{scenario}, func(rows *stdsql.Rows) error {
		var ending string
		var iterations int
		if err := rows.Scan(&ending, &iterations); err != nil {
			return err
		}
		if total += iterations; ending != "extinct" {
			cutShort += iterations
			rules = append(rules, words.Sprintf("%d by %s", iterations, ending))
		}
		return nil
	})
	text := words.Sprintf("%d of %s cut short", cutShort, words.Count(total, "iteration", "iterations"))
	if cutShort > 0 {
		text += " (" + strings.Join(rules, ", ") + "), so the figures understate the outbreaks"
	}
	return text, err
}

// describeMeanCost gives the mean's Monte Carlo standard error, which a single iteration does not have.
func describeMeanCost(total export.Estimate, currency string, anyCutShort bool) string {
	digits := func(x float64, n int) string { return words.Sprintf("%v", number.Decimal(x, number.Precision(n))) }
	text := digits(total.Mean, 3)
	if !math.IsNaN(total.Error) {
		text += " ± " + digits(total.Error, 2)
	}
	if anyCutShort {
		return fmt.Sprintf("mean total at least %s %s an outbreak: a lower bound, as some were cut short", text, currency)
	}
	return fmt.Sprintf("mean total %s %s an outbreak", text, currency)
}
