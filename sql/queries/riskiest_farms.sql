-- The farms most often infected. A synthetic farm is not a real address. If cut_short is above 0, the probabilities are lower bounds.
-- parameter scenario scenario = NULL: Only this scenario; by default, each.
-- parameter limit integer = 20: How many farms of each scenario.
WITH scenarios AS (
    SELECT scenario, count(*) AS iterations, count(*) FILTER (ended <> 'extinct') AS cut_short FROM iterations GROUP BY scenario
), cases AS (
    SELECT DISTINCT scenario, iteration, farm FROM events WHERE event = 'infected' AND ($scenario IS NULL OR scenario = $scenario)
), top AS (
    FROM (SELECT scenario, farm, count(*) AS times_infected FROM cases GROUP BY ALL)
    QUALIFY row_number() OVER (PARTITION BY scenario ORDER BY times_infected DESC, farm) <= $limit
)
SELECT scenario, rank() OVER (PARTITION BY scenario ORDER BY times_infected DESC) AS rank, farm, area, type, animals, lon, lat, synthetic,
    times_infected, times_infected / scenarios.iterations AS probability, scenarios.iterations, cut_short
FROM top JOIN farms USING (farm) JOIN scenarios USING (scenario)
ORDER BY scenario, rank, farm
