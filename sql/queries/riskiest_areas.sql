-- The areas most often infected. If cut_short is above 0, the probabilities are lower bounds.
-- parameter scenario scenario = NULL: Only this scenario; by default, each.
-- parameter limit integer = 20: How many areas of each scenario.
WITH scenarios AS (
    SELECT scenario, count(*) AS iterations, count(*) FILTER (ended <> 'extinct') AS cut_short FROM iterations GROUP BY scenario
), risks AS (
    FROM area_risk WHERE $scenario IS NULL OR scenario = $scenario
)
SELECT scenario, rank() OVER (PARTITION BY scenario ORDER BY times_infected DESC) AS rank,
    area, areas.name, risks.times_infected, risks.probability, scenarios.iterations, scenarios.cut_short
FROM risks JOIN (SELECT area, name FROM areas) AS areas USING (area) JOIN scenarios USING (scenario)
WHERE times_infected > 0
QUALIFY row_number() OVER (PARTITION BY scenario ORDER BY times_infected DESC, area) <= $limit
ORDER BY scenario, rank, area
