-- How well the per_farm maps of two scenarios agree. Each pair is listed both ways round.
-- stage: simulate
-- column other: The scenario that it is set beside.
-- column correlation: Pearson's, over the places with farms. Noise lowers it too: see agreement. NULL with fewer than 3 places, or a flat map.
-- column hot_spots: The places in the scenario's top tenth by per_farm.
-- column shared_hot_spots: Those of them that are also in the other's.
--
-- Each map is one list, so a pair of scenarios costs one row and not a row for each place.
WITH maps AS MATERIALIZED (
    SELECT scenario, level, list(per_farm - mean ORDER BY place) AS deviations, list(hot::DOUBLE ORDER BY place) AS marks,
        count(*) FILTER (hot) AS hot_spots, count(*) >= 3 AND min(per_farm) < max(per_farm) * (1 - 1e-9) AS varies
    FROM (SELECT *, avg(per_farm) OVER (PARTITION BY scenario, level) AS mean FROM parts.hot_places)
    GROUP BY scenario, level
)
SELECT one.scenario, two.scenario AS other, level,
    CASE WHEN one.varies AND two.varies THEN list_cosine_similarity(one.deviations, two.deviations) END AS correlation,
    one.hot_spots, list_dot_product(one.marks, two.marks)::BIGINT AS shared_hot_spots
FROM maps AS one JOIN maps AS two USING (level)
WHERE one.scenario <> two.scenario
ORDER BY one.scenario, other, level
