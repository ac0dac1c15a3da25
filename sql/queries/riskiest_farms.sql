-- The farms most often infected. Those that cannot be told apart share a rank. A synthetic farm is not a real address. If cut_short is above 0, the probabilities are lower bounds.
-- parameter scenario scenario = NULL: Only this scenario; by default, each.
-- parameter limit integer = 20: How many farms of each scenario, or of each place.
-- parameter by area|province = NULL: Rank the farms within each such place; by default, all together.
WITH outbreaks AS (
    SELECT scenario, iteration, weight, ended FROM iterations WHERE $scenario IS NULL OR scenario = $scenario
), scenarios AS (
    SELECT scenario, count(*) AS iterations, count(*) FILTER (ended <> 'extinct') AS cut_short,
        sum(weight) AS total_weight, sum(weight * weight) AS total_squares
    FROM outbreaks GROUP BY scenario
), cases AS (
    SELECT DISTINCT scenario, iteration, farm FROM events WHERE event = 'infected' AND ($scenario IS NULL OR scenario = $scenario)
), sums AS MATERIALIZED (
    SELECT scenario, farm, count(*) AS times_infected, sum(weight) AS w, sum(weight * weight) AS ww, sum(weight * (iteration % 2)) AS odd
    FROM cases JOIN outbreaks USING (scenario, iteration) GROUP BY scenario, farm
), halves AS (
    SELECT scenario, if(count(*) >= 3, nullif(corr(coalesce(odd, 0), coalesce(w - odd, 0)), 'NaN'), NULL) AS agreement
    FROM scenarios CROSS JOIN farms LEFT JOIN sums USING (scenario, farm) WHERE animals > 0 GROUP BY scenario
), estimates AS (
    SELECT scenario, coalesce(CASE $by WHEN 'area' THEN area WHEN 'province' THEN province END, '') AS level, farm AS place,
        times_infected, least(w / total_weight, 1) AS share, share AS at_most, iterations AS trials,
        sqrt(greatest(0, ww * (1 - share) ** 2 + (total_squares - ww) * share ** 2)) / total_weight AS error
    FROM sums JOIN scenarios USING (scenario) JOIN farms USING (farm) LEFT JOIN area_provinces USING (area)
), listed AS (
    SELECT scenario, rank, farm, area, type, animals, lon, lat, synthetic, times_infected, share AS probability, iterations, cut_short,
        province, error AS se, agreement, level
    FROM parts.ranked AS ranked JOIN farms ON farm = place JOIN scenarios USING (scenario) JOIN halves USING (scenario)
    LEFT JOIN area_provinces USING (area)
    WHERE position <= $limit
    UNION ALL BY NAME
    SELECT error(if($by = 'area', 'no farm has an area: add [boundaries]', 'no farm has a province: set boundaries.province')) AS scenario
    FROM (SELECT count(CASE $by WHEN 'area' THEN area ELSE province END) AS known FROM farms LEFT JOIN area_provinces USING (area))
    WHERE $by IS NOT NULL AND known = 0
)
SELECT * EXCLUDE (level) FROM listed ORDER BY scenario, level, rank, probability DESC, farm
