package pipeline

import (
	"context"
	stdsql "database/sql"
	"errors"
	"fmt"
	"slices"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/runner"
	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/population"
	"github.com/hato-epi/hato/sql"
)

// Index cases are left out: scenarios share the seed, so counting them would put the tests on the very farms
// where the outbreaks under test start.
const mostInfectedQuery = `
	SELECT farm, count(*) AS times, round(sum(weight), 9) AS risk FROM (
		SELECT DISTINCT farm, iteration FROM events
		WHERE scenario = $1 AND event = 'infected' AND cause IS DISTINCT FROM 'index'
	) JOIN (FROM iterations WHERE scenario = $1) USING (iteration)
	GROUP BY farm ORDER BY risk DESC, farm LIMIT $2`

// chooseTestedFarms returns the farms under the scenario's preventive testing, as ascending indexes.
func chooseTestedFarms(ctx context.Context, j *job, scenario *ingest.Scenario, farms *population.Population) (chosen []int32, err error) {
	switch testing := scenario.PreventiveTesting(); {
	case testing == nil:
		return nil, nil
	case scenario.Model.Serology == nil:
		return nil, errors.New("preventive_testing needs a test: add [scenario.serology] with its sensitivity")
	case testing.MostInfectedIn != "":
		return mostInfectedFarms(ctx, j, farms, testing)
	case testing.Path != "":
		return listedFarms(j, farms, testing.Path)
	default:
		if chosen, err = sql.SelectFarms(ctx, j.store.Root, j.store.Fresh(), testing.Where); err != nil {
			return nil, fmt.Errorf("preventive_testing.where = %.300q: %w", testing.Where, err)
		}
		return chosen, nil
	}
}

func mostInfectedFarms(ctx context.Context, j *job, farms *population.Population, testing *params.PreventiveTesting) ([]int32, error) {
	if j.checking {
		// Nothing has been simulated, and any farm serves to try the model.
		return []int32{int32(max(0, slices.IndexFunc(farms.Farms, func(f population.Farm) bool { return f.Animals > 0 })))}, nil
	}
	var ids []string
	var times []int
	var risks []float64
	err := j.query(ctx, func(db *sql.DB) error {
		// One more than is wanted shows whether the last place is tied.
		return db.Each(ctx, mostInfectedQuery, []any{testing.MostInfectedIn, min(testing.Farms, len(farms.Farms)) + 1}, func(rows *stdsql.Rows) error {
			var id string
			var n int
			var risk float64
			err := rows.Scan(&id, &n, &risk)
			ids, times, risks = append(ids, id), append(times, n), append(risks, risk)
			return err
		})
	})
	if err != nil {
		return nil, err
	}
	wanted := testing.Farms
	if len(ids) < wanted {
		j.label(words.Sprintf("Preventive testing covers %s, not %d: the disease spread to no more in scenario %q.",
			words.Count(len(ids), "farm", "farms"), wanted, testing.MostInfectedIn))
	} else if len(ids) > wanted && risks[wanted] == risks[wanted-1] {
		j.label(words.Sprintf("Farms infected in %s of scenario %q tie for the last places of preventive testing; the first by id were taken.",
			words.Count(times[wanted], "iteration", "iterations"), testing.MostInfectedIn))
	}
	return indexesOf(farms, ids[:min(wanted, len(ids))]), nil
}

func listedFarms(j *job, farms *population.Population, path string) ([]int32, error) {
	known := make(map[string]bool, len(farms.Farms))
	for i := range farms.Farms {
		known[farms.Farms[i].ID] = true
	}
	ids, issues, err := ingest.ReadFarmList(j.project, path, func(id string) bool { return known[id] })
	if err != nil {
		return nil, err
	}
	for _, issue := range issues {
		j.label(fmt.Sprintf("%s: %s (%s).", path, issue.Problem, issue.Action))
	}
	stocked := slices.DeleteFunc(indexesOf(farms, ids), func(farm int32) bool { return farms.Farms[farm].Animals == 0 })
	if len(stocked) == 0 {
		return nil, fmt.Errorf("no farm of %s has animals to test", path)
	}
	if slices.ContainsFunc(stocked, func(farm int32) bool { return farms.Farms[farm].Synthetic }) {
		j.label(fmt.Sprintf("%s lists synthetic farms, whose ids hold only for the census and seed that it was made with.", path))
	}
	if empty := len(ids) - len(stocked); empty > 0 {
		j.label(fmt.Sprintf("Preventive testing leaves out %s of %s with no animals.", words.Count(empty, "farm", "farms"), path))
	}
	return stocked, nil
}

func indexesOf(farms *population.Population, ids []string) []int32 {
	wanted := runner.SetOf(ids)
	indexes := make([]int32, 0, len(ids))
	for i := range farms.Farms {
		if wanted[farms.Farms[i].ID] {
			indexes = append(indexes, int32(i))
		}
	}
	return indexes
}
