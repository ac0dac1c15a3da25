-- The risk of every area and province.
-- A mean m = sum(w x) / sum(w) has the error sqrt(sum(w² (x - m)²)) / sum(w). The square is multiplied out here,
-- since only the outbreaks with x above 0 have rows.
-- column times_infected: Iterations in which any of its farms was infected, index cases included.
-- column probability: The chance that an outbreak infects any of its farms: times_infected over the iterations, with their weights.
-- column se: The Monte Carlo standard error of the probability. It is 0 at 0, where the truth may be up to 3 / iterations.
-- column per_farm: The chance that an outbreak infects a given farm of the place: mean infected farms over farms. NULL without farms.
-- column per_farm_se: Its Monte Carlo standard error.
WITH sums AS (
    SELECT scenario, level, place, count(*) AS times, sum(weight) AS w, sum(weight * weight) AS ww,
        sum(weight * x) AS wx, sum(weight * weight * x) AS wwx, sum(weight * weight * x * x) AS wwxx
    FROM (SELECT scenario, iteration, level, place, infected_farms AS x FROM parts.places_reached)
    JOIN stored.iterations USING (scenario, iteration) GROUP BY scenario, level, place
), means AS (
    SELECT *, least(coalesce(w, 0) / total_weight, 1) AS probability, coalesce(wx, 0) / total_weight AS mean
    FROM parts.scenarios AS scenarios CROSS JOIN parts.places AS places LEFT JOIN sums USING (scenario, level, place)
)
SELECT scenario, level, place, name, province, farms, coalesce(times, 0) AS times_infected, probability,
    sqrt(greatest(0, ww * (1 - probability) ** 2 + (total_squares - ww) * probability ** 2)) / total_weight AS se,
    mean / nullif(farms, 0) AS per_farm,
    sqrt(greatest(0, wwxx - 2 * mean * wwx + mean * mean * total_squares)) / total_weight / nullif(farms, 0) AS per_farm_se,
    iterations, cut_short
FROM means
