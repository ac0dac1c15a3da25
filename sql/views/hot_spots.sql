-- The places that are in the top tenth by per_farm in any scenario. Those where scenarios_hot equals scenarios hold in all.
-- stage: simulate
-- column scenarios_hot: The number of scenarios in which it is a hot spot.
-- column scenarios: The number of scenarios.
-- column per_farm: The mean of its per_farm over the scenarios.
SELECT level, place, name, province, count(*) FILTER (hot) AS scenarios_hot, count(*) AS scenarios, avg(per_farm) AS per_farm
FROM parts.hot_places
GROUP BY level, place, name, province HAVING scenarios_hot > 0
ORDER BY level, scenarios_hot DESC, round(avg(per_farm), 12) DESC, place
