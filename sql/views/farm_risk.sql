-- For every farm, the number and share of iterations in which it was infected, index cases included.
-- stage: simulate
-- column times_infected: Iterations in which the farm was infected, as an index case or otherwise.
-- column probability: times_infected over the scenario's iterations, with their weights.
-- column se: The Monte Carlo standard error of the probability. It is 0 at 0, where the truth may be up to 3 / iterations.
WITH infected AS (
    SELECT scenario, farm, count(*) AS times, sum(weight) AS w, sum(weight * weight) AS ww
    FROM (SELECT DISTINCT scenario, iteration, farm FROM stored.events WHERE event = 'infected')
    JOIN stored.iterations USING (scenario, iteration)
    GROUP BY scenario, farm
)
SELECT
    scenarios.scenario,
    farms.farm,
    coalesce(infected.times, 0) AS times_infected,
    least(coalesce(w, 0) / total_weight, 1) AS probability,
    sqrt(greatest(0, ww * (1 - probability) ** 2 + (total_squares - ww) * probability ** 2)) / total_weight AS se
FROM parts.scenarios AS scenarios
CROSS JOIN stored.farms
LEFT JOIN infected ON infected.scenario = scenarios.scenario AND infected.farm = farms.farm
