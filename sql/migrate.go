package sql

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
)

// The UNION adds the two columns where the files lack them. Format 1 counted a farm at each cull and vaccination.
const format1Iterations = `
	(SELECT outbreaks.* REPLACE (
		coalesce(weight, 1) AS weight, coalesce(nullif(index_farms, 0), starts, 0)::INTEGER AS index_farms,
		coalesce(culled, 0)::INTEGER AS culled_farms, coalesce(vaccinated, 0)::INTEGER AS vaccinated_farms,
		coalesce(vaccinated_head, 0)::BIGINT AS vaccinated_animals),
		outbreaks.culled_farms AS culls, outbreaks.vaccinated_farms AS vaccinations,
		outbreaks.vaccinated_animals AS vaccine_doses
	FROM (SELECT COLUMNS(lambda c: c NOT IN ('culls', 'vaccinations', 'vaccine_doses'))
		FROM (%[1]s UNION ALL BY NAME SELECT 1::DOUBLE AS weight, 0 AS index_farms WHERE false)) AS outbreaks
	LEFT JOIN (
		SELECT iteration, count_if(event = 'infected') AS starts, count_if(event = 'culled') AS culled,
			count_if(event = 'vaccinated') AS vaccinated, sum(animals) FILTER (event = 'vaccinated') AS vaccinated_head
		FROM (
			SELECT DISTINCT iteration, farm, event FROM %[2]s.events WHERE scenario = %[3]s
				AND (event = 'infected' AND cause = 'index' OR event IN ('culled', 'vaccinated') AND day > 0)
		) JOIN %[2]s.farms USING (farm) GROUP BY iteration
	) AS counted USING (iteration) ORDER BY iteration)`

const format1Reached = `
	SELECT scenario, iteration, area, count(DISTINCT farm)::INTEGER AS infected_farms,
		(count(DISTINCT farm) FILTER (cause = 'index'))::INTEGER AS index_farms
	FROM %s.events JOIN %[1]s.farms USING (farm)
	WHERE scenario = %s AND event = 'infected' AND area IS NOT NULL GROUP BY ALL`

// migrateFormat1 shows simulations of format 1 as format 2, which added the table reached, and the columns from weight
// on to iterations. It goes by each scenario's files and not by the manifest's version, which any later run raises.
func (s *source) migrateFormat1() {
	iterations, reached := s.tables["iterations"], cmp.Or(s.tables["reached"], &storedTable{})
	isOld := func(scenario string) bool { return !slices.Contains(reached.scenarios, scenario) }
	if !slices.ContainsFunc(iterations.scenarios, isOld) {
		return
	}
	s.tables["reached"] = reached
	iterations.reads, reached.reads = []string{"events", "farms"}, []string{"events", "farms"}
	iterations.derive = func() (string, error) {
		parts := slices.Clone(iterations.parts)
		for i, scenario := range iterations.scenarios {
			if isOld(scenario) {
				parts[i] = fmt.Sprintf(format1Iterations, parts[i], s.storedSchema, quoteText(scenario))
			}
		}
		return strings.Join(parts, " UNION ALL "), nil
	}
	reached.derive = func() (string, error) {
		parts := slices.Clone(reached.parts)
		for _, scenario := range slices.Compact(slices.Sorted(slices.Values(iterations.scenarios))) {
			if isOld(scenario) {
				parts = append(parts, fmt.Sprintf(format1Reached, s.storedSchema, quoteText(scenario)))
			}
		}
		return strings.Join(parts, " UNION ALL "), nil
	}
}

// withProvince gives the areas an empty column province, unless they have one in any letter case.
func (db *DB) withProvince(ctx context.Context, areas string) (string, error) {
	var found bool
	query := "SELECT bool_or(lower(column_name) = 'province') FROM (DESCRIBE " + areas + ")"
	if err := db.conn.QueryRowContext(ctx, query).Scan(&found); err != nil || found {
		return areas, err
	}
	return "SELECT *, NULL::TEXT AS province FROM (" + areas + ")", nil
}
