-- For every area, the number and share of iterations in which any of its farms was infected.
-- stage: simulate
-- column area: The area's code.
-- column times_infected: Iterations in which any of its farms was infected, index cases included.
-- column probability: times_infected divided by the scenario's iterations.
-- column se: The Monte Carlo standard error of the probability. It is 0 at 0, where the truth may be up to 3 / iterations.
WITH scenarios AS (
    SELECT scenario, count(*) AS iterations FROM stored.iterations GROUP BY scenario
), infected AS (
    SELECT events.scenario, farms.area, count(DISTINCT events.iteration) AS times
    FROM stored.events
    JOIN stored.farms ON farms.farm = events.farm
    WHERE events.event = 'infected'
    GROUP BY events.scenario, farms.area
)
SELECT
    scenarios.scenario,
    areas.area,
    coalesce(infected.times, 0) AS times_infected,
    coalesce(infected.times, 0) / scenarios.iterations AS probability,
    sqrt(probability * (1 - probability) / scenarios.iterations) AS se
FROM scenarios
CROSS JOIN (SELECT area FROM stored.areas) AS areas
LEFT JOIN infected ON infected.scenario = scenarios.scenario AND infected.area = areas.area
