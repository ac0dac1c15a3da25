-- The areas where a farm is most likely to be infected. Those that cannot be told apart share a rank. If cut_short is above 0, the risks are lower bounds.
-- parameter scenario scenario = NULL: Only this scenario; by default, each.
-- parameter limit integer = 20: How many places of each scenario.
-- parameter by area|province = area: What to rank.
-- parameter order per_farm|probability = per_farm: The chance for a given farm of the place, or for any of them, which favours large places.
WITH estimates AS (
    SELECT * EXCLUDE (rank, position, low, high), if($order = 'per_farm', per_farm, probability) AS share, share AS at_most,
        if($order = 'per_farm', per_farm_se, se) AS error, iterations AS trials
    FROM area_ranks WHERE level = $by AND times_infected > 0 AND ($scenario IS NULL OR scenario = $scenario)
), halves AS (
    SELECT scenario, correlation FROM agreement
    WHERE level = $by AND map = if($order = 'per_farm', 'per_farm', 'areas') AND ($scenario IS NULL OR scenario = $scenario)
), listed AS (
    SELECT scenario, rank, if(level = 'area', place, NULL) AS area, name, times_infected, probability, iterations, cut_short,
        province, farms, per_farm, per_farm_se, correlation AS agreement
    FROM parts.ranked AS ranked JOIN halves USING (scenario) WHERE position <= $limit
    UNION ALL BY NAME
    SELECT error('no area has a province: set boundaries.province') AS scenario
    FROM (SELECT count(*) AS known FROM area_provinces) WHERE $by = 'province' AND known = 0
)
FROM listed ORDER BY scenario, rank, if($order = 'per_farm', per_farm, probability) DESC, area, province
