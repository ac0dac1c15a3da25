-- For every farm, the number and share of iterations in which it was infected, index cases included.
-- stage: simulate
-- column times_infected: Iterations in which the farm was infected, as an index case or otherwise.
-- column probability: times_infected divided by the scenario's iterations.
-- column se: The Monte Carlo standard error of the probability. It is 0 at 0, where the truth may be up to 3 / iterations.
WITH scenarios AS (
    SELECT scenario, count(*) AS iterations FROM stored.iterations GROUP BY scenario
), infected AS (
    SELECT scenario, farm, count(DISTINCT iteration) AS times
    FROM stored.events
    WHERE event = 'infected'
    GROUP BY scenario, farm
)
SELECT
    scenarios.scenario,
    farms.farm,
    coalesce(infected.times, 0) AS times_infected,
    times_infected / scenarios.iterations AS probability,
    sqrt(probability * (1 - probability) / scenarios.iterations) AS se
FROM scenarios
CROSS JOIN stored.farms
LEFT JOIN infected ON infected.scenario = scenarios.scenario AND infected.farm = farms.farm
