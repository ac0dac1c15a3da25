-- The maps areas, per_farm and origin as each half of the iterations gives them, for the places with farms.
-- stage: simulate
-- column map: areas (probability), per_farm, or origin (major_share).
-- column odd: The place's value in the odd iterations; NULL for origin if none of them started there.
-- column even: The same in the even iterations.
WITH halves AS (
    SELECT scenario, iteration % 2 AS half, sum(weight) AS total FROM stored.iterations GROUP BY scenario, half
), sums AS (
    SELECT scenario, level, place, iteration % 2 AS half,
        sum(weight) AS times, sum(weight * reached.infected_farms) AS infected,
        sum(weight * (kind = 'major')::INTEGER) FILTER (reached.index_farms > 0)
            / sum(weight) FILTER (reached.index_farms > 0) AS major
    FROM parts.places_reached AS reached JOIN parts.outbreaks AS outbreaks USING (scenario, iteration)
    GROUP BY scenario, level, place, half
)
SELECT scenario, level, place, map, max(value) FILTER (half = 1) AS odd, max(value) FILTER (half = 0) AS even
FROM (
    SELECT *, CASE map
        WHEN 'areas' THEN coalesce(times, 0) / total
        WHEN 'per_farm' THEN coalesce(infected, 0) / total / farms
        ELSE major END AS value
    FROM halves CROSS JOIN parts.places AS places LEFT JOIN sums USING (scenario, level, place, half)
    CROSS JOIN (VALUES ('areas'), ('per_farm'), ('origin')) AS maps(map)
    WHERE farms > 0
) GROUP BY scenario, level, place, map
