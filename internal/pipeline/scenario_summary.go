package pipeline

import (
	"context"
	stdsql "database/sql"
	"fmt"
	"math"
	"strings"

	"github.com/hato-epi/hato/sql"
)

const (
	endingsQuery = `SELECT ended, count(*) FROM iterations WHERE scenario = $1 GROUP BY ended ORDER BY ended`
	spreadQuery  = `
		SELECT avg(x), coalesce(stddev_samp(x) / sqrt(count(*)), 'nan'), quantile_disc(x, 0.5), quantile_disc(x, 0.025), quantile_disc(x, 0.975)
		FROM (SELECT %s AS x FROM iterations WHERE scenario = $1)`
)

func summarizeScenarios(ctx context.Context, s *session, steps []*step) error {
	out := s.options.Results
	return s.query(ctx, func(db *sql.DB) error {
		for _, step := range steps {
			endings, err := describeEndings(ctx, db, step.scenario.Name)
			if err != nil {
				return err
			}
			fmt.Fprintf(out, "scenario %q: %s\n", step.scenario.Name, endings)
			for _, column := range []string{"infected_farms", "infected_animals", "duration_days"} {
				spread, err := describeSpread(ctx, db, step.scenario.Name, column)
				if err != nil {
					return err
				}
				fmt.Fprintf(out, "  %-17s %s\n", strings.ReplaceAll(column, "_", " ")+":", spread)
			}
			for _, label := range step.record.Labels {
				fmt.Fprintf(out, "  Note: %s\n", label)
			}
		}
		return nil
	})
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
			rules = append(rules, english.Sprintf("%d by %s", iterations, ending))
		}
		return nil
	})
	text := english.Sprintf("%d of %s cut short", cutShort, count(total, "iteration", "iterations"))
	if cutShort > 0 {
		text += " (" + strings.Join(rules, ", ") + "), so the figures understate the outbreaks"
	}
	return text, err
}

func describeSpread(ctx context.Context, db *sql.DB, scenario, column string) (string, error) {
	var mean, se float64
	var median, low, high int64
	err := db.Each(ctx, fmt.Sprintf(spreadQuery, column), []any{scenario}, func(rows *stdsql.Rows) error {
		return rows.Scan(&mean, &se, &median, &low, &high)
	})
	return english.Sprintf("mean %s, median %d, 95%% of iterations from %d to %d", withError("%.1f", mean, se), median, low, high), err
}

// withError adds to a mean its Monte Carlo standard error, which a single iteration does not have.
func withError(format string, mean, standardError float64) string {
	if math.IsNaN(standardError) {
		return english.Sprintf(format, mean)
	}
	return english.Sprintf(format+" ± "+format, mean, standardError)
}
