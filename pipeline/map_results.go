package pipeline

import (
	"context"
	stdsql "database/sql"
	"fmt"
	"slices"

	"github.com/hato-epi/hato/sql"
)

// Weights are added as whole numbers, because a sum of floating-point numbers depends on its order.
const (
	halvesWeights = `
		SELECT iteration, (weight * 2 ** 32)::BIGINT * (iteration % 2) AS odd, (weight * 2 ** 32)::BIGINT - odd AS even
		FROM iterations WHERE scenario = $1`
	totalWeightsQuery = `SELECT sum(odd)::DOUBLE, sum(even)::DOUBLE FROM (` + halvesWeights + `)`
	// One pass over the events gives what each farm suffered and what it caused.
	infectionsQuery = `
		SELECT coalesce(farm, source) AS id, farm IS NULL, sum(odd)::DOUBLE, sum(even)::DOUBLE
		FROM events JOIN (` + halvesWeights + `) USING (iteration)
		WHERE scenario = $1 AND event = 'infected'
		GROUP BY GROUPING SETS ((farm), (source)) HAVING id IS NOT NULL`
)

// scenarioResults are what a scenario's layers are made from. Only what the wanted layers need is read.
type scenarioResults struct {
	name    string
	endings string
	// These say what is made up or assumed in the simulated layers, and in the computed ones.
	simulatedLabels, computedLabels []string

	byFarm  map[string][samples][]float64 // by layer; a computed layer has no halves
	byPlace map[placeMap][samples]map[string]float64
	origins map[string]origins // by area or by province
}

// theResultsAhead were read early, because opening the views takes longer than a small scenario's maps.
var theResultsAhead = &product[map[*step]*scenarioResults]{func(*session) (map[*step]*scenarioResults, error) {
	return map[*step]*scenarioResults{}, nil
}}

// takeResults returns the job's own scenario, and reads those after it while they are small.
func (j *job) takeResults(ctx context.Context, layers []string) (*scenarioResults, error) {
	const maxFarmsAhead = 200_000
	if j.checking {
		return &scenarioResults{name: j.scenario.Name}, nil
	}
	population, err := thePopulation.get(j.session)
	if err != nil {
		return nil, err
	}
	ahead, err := theResultsAhead.get(j.session)
	if err == nil && ahead[j.step] == nil {
		err = j.query(ctx, func(db *sql.DB) (err error) {
			steps, farms := j.plan.of(j.stage), 0
			for _, next := range steps[slices.Index(steps, j.step):] {
				if _, upToDate := j.store.Current(next.Step); next != j.step && (upToDate || farms > maxFarmsAhead) {
					continue
				}
				if ahead[next], err = j.readResults(ctx, db, next.scenario.Name, layers); err != nil {
					return err
				}
				farms += len(population.Farms)
			}
			return nil
		})
	}
	defer delete(ahead, j.step)
	return ahead[j.step], err
}

func (s *session) readResults(ctx context.Context, db *sql.DB, name string, layers []string) (*scenarioResults, error) {
	r := &scenarioResults{name: name, byFarm: map[string][samples][]float64{}}
	wants := func(kind ...string) bool {
		return slices.ContainsFunc(layers, func(layer string) bool { return slices.Contains(kind, layer) })
	}
	var err error
	if wants(simulatedLayers...) {
		r.endings, err = describeEndings(ctx, db, name)
	}
	if err == nil && wants(infectionsLayer, onwardLayer, relativeLayer) {
		err = s.readInfections(ctx, db, r)
	}
	if err == nil && wants(placeLayers...) && s.project.Boundaries != nil {
		err = r.readPlaces(ctx, db, s.project.Map.By)
	}
	if err == nil && wants(reproductionLayer, alertLayer) {
		err = s.readReproduction(r)
	}
	if err == nil && wants(distanceLayer, tradeLayer) {
		err = s.readRoutes(ctx, db, r)
	}
	return r, err
}

// eachFarm runs a query whose first column is a farm's id. It scans the others into values, and then calls use.
func (s *session) eachFarm(
	ctx context.Context, db *sql.DB, query, scenario string, values []any, use func(farm int32),
) error {
	numbers, err := theFarmNumbers.get(s)
	if err != nil {
		return err
	}
	var id string
	values = append([]any{&id}, values...)
	return db.Each(ctx, query, []any{scenario}, func(rows *stdsql.Rows) error {
		if err := rows.Scan(values...); err != nil {
			return err
		}
		farm, known := numbers[id]
		if !known {
			return fmt.Errorf("scenario %q has results for a farm %q that is not among the farms: use `hato run`", scenario, id)
		}
		use(farm)
		return nil
	})
}

// readInfections gives each farm the weighted mean, over iterations, of the infections that it suffered and caused.
func (s *session) readInfections(ctx context.Context, db *sql.DB, r *scenarioResults) error {
	farms, err := thePopulation.get(s)
	if err != nil {
		return err
	}
	var allOdd, allEven, odd, even float64
	err = db.Each(ctx, totalWeightsQuery, []any{r.name}, func(rows *stdsql.Rows) error {
		return rows.Scan(&allOdd, &allEven)
	})
	if err != nil {
		return err
	}
	var suffered, caused [samples][]float64
	for of := range samples {
		suffered[of], caused[of] = make([]float64, len(farms.Farms)), make([]float64, len(farms.Farms))
	}
	r.byFarm[infectionsLayer], r.byFarm[relativeLayer], r.byFarm[onwardLayer] = suffered, suffered, caused
	var isSource bool
	return s.eachFarm(ctx, db, infectionsQuery, r.name, []any{&isSource, &odd, &even}, func(farm int32) {
		means := &suffered
		if isSource {
			means = &caused
		}
		means[allIterations][farm] = (odd + even) / (allOdd + allEven)
		means[oddIterations][farm], means[evenIterations][farm] = odd/max(allOdd, 1), even/max(allEven, 1)
	})
}

func (s *session) readReproduction(r *scenarioResults) error {
	farms, err := thePopulation.get(s)
	if err != nil {
		return err
	}
	first, alert, err := s.in.ReadReproduction(r.name, farms)
	r.byFarm[reproductionLayer], r.byFarm[alertLayer] = [samples][]float64{first}, [samples][]float64{alert}
	return err
}

func (s *session) readRoutes(ctx context.Context, db *sql.DB, r *scenarioResults) error {
	farms, err := thePopulation.get(s)
	if err != nil {
		return err
	}
	byDistance, byTrade := make([]float64, len(farms.Farms)), make([]float64, len(farms.Farms))
	r.byFarm[distanceLayer], r.byFarm[tradeLayer] = [samples][]float64{byDistance}, [samples][]float64{byTrade}
	var distance, trade float64
	const query = `SELECT farm, by_distance, by_trade FROM reproduction WHERE scenario = $1`
	return s.eachFarm(ctx, db, query, r.name, []any{&distance, &trade}, func(farm int32) {
		byDistance[farm], byTrade[farm] = distance, trade
	})
}
