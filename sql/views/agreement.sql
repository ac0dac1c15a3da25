-- How well the map of the odd iterations agrees with that of the even ones. Below 0.95 or so, run more iterations.
-- stage: simulate
-- column map: areas (probability), per_farm, or origin (major_share).
-- column correlation: Pearson's, over the places. NULL with fewer than 3 places, or if a half gives all of them one value.
-- column places: Those compared: all that have farms, or for origin those with an outbreak in each half.
--
-- A correlation does not change with scale, so the sums need no dividing by the weight of their half.
WITH sums AS (
    SELECT scenario, level, place, iteration % 2 AS half, sum(weight) AS times, sum(weight * reached.infected_farms) AS infected,
        sum(weight * (kind = 'major')::INTEGER) FILTER (reached.index_farms > 0) / sum(weight) FILTER (reached.index_farms > 0) AS major
    FROM parts.places_reached AS reached JOIN parts.outbreaks AS outbreaks USING (scenario, iteration)
    GROUP BY scenario, level, place, half
), scenarios AS (
    SELECT DISTINCT scenario FROM stored.iterations
), maps(map) AS (
    VALUES ('areas'), ('per_farm'), ('origin')
), halves AS (
    SELECT scenario, level, map, max(value) FILTER (half = 1) AS odd, max(value) FILTER (half = 0) AS even
    FROM (
        SELECT *, CASE map WHEN 'areas' THEN coalesce(times, 0) WHEN 'per_farm' THEN coalesce(infected, 0) / farms ELSE major END AS value
        FROM scenarios CROSS JOIN parts.places AS places CROSS JOIN range(2) AS sides(half)
        LEFT JOIN sums USING (scenario, level, place, half) CROSS JOIN maps
        WHERE farms > 0
    ) GROUP BY scenario, level, map, place HAVING odd IS NOT NULL AND even IS NOT NULL
)
SELECT scenario, level, map,
    -- Rounded, as the last digits depend on the order in which threads add.
    CASE WHEN count(odd) >= 3 AND min(odd) < max(odd) * (1 - 1e-9) AND min(even) < max(even) * (1 - 1e-9) THEN round(corr(odd, even), 12) END AS correlation,
    count(odd) AS places
FROM scenarios CROSS JOIN (VALUES ('area'), ('province')) AS levels(level) CROSS JOIN maps LEFT JOIN halves USING (scenario, level, map)
GROUP BY scenario, level, map
ORDER BY scenario, level, map
