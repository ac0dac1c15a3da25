-- The areas where an introduction most often becomes a major epidemic. Those that cannot be told apart share a rank. If undecided is above 0, major_share is a lower bound.
-- parameter scenario scenario = NULL: Only this scenario; by default, each.
-- parameter limit integer = 20: How many places of each scenario.
-- parameter by area|province = area: What to rank.
WITH halves AS (
    SELECT scenario, correlation FROM agreement WHERE level = $by AND map = 'origin' AND ($scenario IS NULL OR scenario = $scenario)
), listed AS (
    SELECT scenario, rank, if(level = 'area', place, NULL) AS area, name, province, outbreaks, major_share, low, high, mean_farms,
        undecided, cut_short, correlation AS agreement
    FROM origin_ranks JOIN halves USING (scenario) WHERE level = $by AND position <= $limit
    UNION ALL BY NAME
    SELECT error('no area has a province: set boundaries.province') AS scenario
    FROM (SELECT count(*) AS known FROM area_provinces) WHERE $by = 'province' AND known = 0
)
FROM listed ORDER BY scenario, rank, major_share DESC, low DESC, area, province
