package pipeline

import (
	"cmp"
	"context"
	stdsql "database/sql"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hato-epi/hato/export/maps"
	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/sql"
)

const noFarms = "No farms"

// placeQueries give each place's probability, per_farm, major_share, outbreaks and undecided outbreaks.
var placeQueries = map[string]string{
	byArea: `SELECT area, probability, per_farm, major_share, coalesce(outbreaks, 0), coalesce(undecided, 0)
		FROM area_risk LEFT JOIN origin_risk USING (scenario, area) WHERE scenario = $1`,
	byProvince: `SELECT province, probability, per_farm, major_share, coalesce(outbreaks, 0), coalesce(undecided, 0)
		FROM province_risk LEFT JOIN province_origin_risk USING (scenario, province) WHERE scenario = $1`,
}

type placeMap struct{ layer, by string }

// origins are what a map of origins rests on.
type origins struct {
	majorFarms int
	weighted   bool  // index cases are spread over the areas already
	outbreaks  []int // of each place with farms
	undecided  int
}

// readPlaces reads the maps by area, and those by province if they are asked for.
func (r *scenarioResults) readPlaces(ctx context.Context, db *sql.DB, by string) error {
	r.byPlace, r.origins = map[placeMap][samples]map[string]float64{}, map[string]origins{}
	var place, level, layer string
	keep := func(layer string, of sample, value stdsql.NullFloat64) {
		key := placeMap{layer, level}
		if r.byPlace[key][of] == nil {
			r.byPlace[key] = [samples]map[string]float64{{}, {}, {}}
		}
		if value.Valid {
			r.byPlace[key][of][place] = withoutNoise(value.Float64)
		}
	}
	var common origins
	const settingsQuery = `SELECT max(major_farms), min(weight) < max(weight) FROM outcomes WHERE scenario = $1`
	err := db.Each(ctx, settingsQuery, []any{r.name}, func(rows *stdsql.Rows) error {
		return rows.Scan(&common.majorFarms, &common.weighted)
	})
	for _, level = range words.AppendNew([]string{byArea}, []string{cmp.Or(by, byArea)}) {
		found := common
		err = cmp.Or(err, db.Each(ctx, placeQueries[level], []any{r.name}, func(rows *stdsql.Rows) error {
			var reached, perFarm, major stdsql.NullFloat64
			var outbreaks, undecided int
			err := rows.Scan(&place, &reached, &perFarm, &major, &outbreaks, &undecided)
			keep(areasLayer, allIterations, reached)
			keep(perFarmLayer, allIterations, perFarm)
			keep(originLayer, allIterations, major)
			if found.undecided += undecided; perFarm.Valid {
				found.outbreaks = append(found.outbreaks, outbreaks)
			}
			return err
		}))
		r.origins[level] = found
	}
	const halvesQuery = `SELECT place, level, map, odd, even FROM map_halves WHERE scenario = $1`
	return cmp.Or(err, db.Each(ctx, halvesQuery, []any{r.name}, func(rows *stdsql.Rows) error {
		var odd, even stdsql.NullFloat64
		err := rows.Scan(&place, &level, &layer, &odd, &even)
		keep(layer, oddIterations, odd)
		keep(layer, evenIterations, even)
		return err
	}))
}

// withoutNoise drops the last digits of a weighted mean, which depend on the order in which DuckDB adds.
func withoutNoise(mean float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(mean, 'e', 11, 64), 64)
	return rounded
}

// placeSheet returns one of the layers that have a value for each area or province, and no grid.
func (s *session) placeSheet(layer, by string, r *scenarioResults) (sheet, error) {
	places, err := s.division(by)
	if err != nil {
		return sheet{}, err
	}
	made := sheet{layer: layer, by: by}
	made.compute = func(of sample) (*maps.Layer, error) { return places.layer(r.byPlace[placeMap{layer, by}][of]) }
	switch layer {
	case areasLayer:
		made.subtitle = "Probability that an outbreak reaches each " + by + ", index cases included"
		made.units = "Iterations with an infected farm, %"
	case perFarmLayer:
		made.subtitle, made.noValue = "Chance that an outbreak infects a given farm, by "+by, noFarms
		made.units = "Farms infected per farm in an outbreak"
	case originLayer:
		made.subtitle = "Chance of a major epidemic if the disease starts in the " + by
		made.noValue = "No outbreak started here"
		made.units, made.notes = "Outbreaks that become major, %", []string{r.origins[by].describe(by)}
	}
	return made, nil
}

func (o origins) describe(by string) string {
	const fewOutbreaks = 10
	text := words.Sprintf("A major epidemic infects %d farms or more.", o.majorFarms)
	sorted := slices.Sorted(slices.Values(o.outbreaks))
	if len(sorted) == 0 {
		return text
	}
	total := 0
	for _, outbreaks := range sorted {
		total += outbreaks
	}
	text += words.Sprintf(" On average, %.1f simulated outbreaks started in each %s with farms (from %d to %d).",
		float64(total)/float64(len(sorted)), by, sorted[0], sorted[len(sorted)-1])
	if few, _ := slices.BinarySearch(sorted, fewOutbreaks); few > len(sorted)/4 {
		advice := `set index.spread = "areas", and run more iterations`
		if o.weighted {
			advice = `index.spread = "areas" is set, so run more iterations`
		}
		text += words.Sprintf(" In %d of the %d %ss there are under %d, too few to rely on: %s.",
			few, len(sorted), by, fewOutbreaks, advice)
	}
	if o.undecided > 0 {
		text += " A stop rule ended " + words.Count(o.undecided, "outbreak", "outbreaks") +
			" too soon to tell, so the chances may be higher."
	}
	return text
}

// hotSpotsSheet counts the scenarios in which each place is among the tenth with the highest risk for each farm.
func (s *session) hotSpotsSheet(ctx context.Context, by string) (sheet, error) {
	scenarios := len(s.simulated())
	if s.checking {
		scenarios = len(s.project.Scenarios)
	}
	if scenarios < 2 {
		return sheet{}, fmt.Errorf("the layer %s compares scenarios, and needs two or more", hotSpotsLayer)
	}
	places, err := s.division(by)
	if err != nil {
		return sheet{}, err
	}
	counts := map[string]float64{}
	for place := range places.km2 {
		counts[place] = 0
	}
	made := sheet{
		layer: hotSpotsLayer, by: by, style: maps.Style{OutOf: scenarios}, units: "Scenarios in which it is a hot spot",
		subtitle: "Hot spots across scenarios, by " + by,
		compute:  func(sample) (*maps.Layer, error) { return places.layer(counts) },
	}
	if s.checking {
		return made, nil
	}
	err = s.query(ctx, func(db *sql.DB) error {
		const query = `SELECT place, scenarios_hot FROM hot_spots WHERE level = $1`
		err := db.Each(ctx, query, []any{by}, func(rows *stdsql.Rows) error {
			var place string
			var hot float64
			err := rows.Scan(&place, &hot)
			counts[place] = hot
			return err
		})
		const weakestQuery = `SELECT scenario, coalesce(correlation, 'nan') FROM agreement
			WHERE level = $1 AND map = 'per_farm' ORDER BY round(correlation, 9) NULLS FIRST, scenario LIMIT 1`
		weakest, correlation := "", math.NaN()
		err = cmp.Or(err, db.Each(ctx, weakestQuery, []any{by}, func(rows *stdsql.Rows) error {
			return rows.Scan(&weakest, &correlation)
		}))
		cutShort, errCutShort := s.scenariosCutShort(ctx, db)
		made.notes = append([]string{
			fmt.Sprintf("In a scenario, the hot spots are the tenth of %ss where a given farm is most likely to be "+
				"infected. Scenarios: %s.", by, strings.Join(s.simulated(), ", ")),
			describeAgreement("the least certain scenario, "+weakest, correlation),
		}, cutShort...)
		return cmp.Or(err, errCutShort)
	})
	return made, err
}
