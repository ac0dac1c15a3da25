-- Each scenario's results: the mean of every measure, its Monte Carlo error, and the range that holds 95% of the values.
-- stage: simulate
-- optional: costs AS SELECT '' AS scenario, 0 AS iteration, '' AS kind, 0::DOUBLE AS amount, '' AS currency
-- column measure: What is measured.
-- column unit: The unit of mean, se, low and high.
-- column mean: The mean over outbreaks, or over the farms of all outbreaks, with the outbreaks' weights.
-- column se: The Monte Carlo standard error of the mean.
-- column low: The 2.5th percentile.
-- column high: The 97.5th percentile.
-- column n: How many values the percentiles rest on.
-- column cut_short: The scenario's iterations that a stop rule ended.
--
-- Nothing is materialised and the costly measures are named by constants, so that a filter on scenario or measure
-- removes the work that it does not need.
WITH outbreaks AS NOT MATERIALIZED (
    SELECT *,
        -- NULL when a stop rule ended it too soon to tell.
        CASE WHEN duration_days > 730 THEN 100
            WHEN ended IN ('extinct', 'disease_end') THEN 0
            WHEN duration_days = 730 THEN 100 END AS running
    FROM stored.iterations
), scenarios AS MATERIALIZED (
    SELECT scenario, count(*) FILTER (ended <> 'extinct') AS cut_short, count(running) = count(*) AS running_known,
        avg(weight) AS mean_weight
    FROM outbreaks GROUP BY scenario
), weights AS NOT MATERIALIZED (
    SELECT scenario, iteration, weight AS w FROM stored.iterations
), infections AS NOT MATERIALIZED (
    SELECT scenario, iteration, farm, source FROM stored.events WHERE event = 'infected'
), cases AS NOT MATERIALIZED (
    SELECT DISTINCT scenario, iteration, farm FROM infections
), delays AS (
    SELECT scenario, iteration, min(if(event = 'detected', day, NULL)) - min(if(event = 'infected', day, NULL)) AS days
    FROM stored.events WHERE event IN ('infected', 'detected') GROUP BY scenario, iteration, farm
), links AS (
    SELECT scenario, iteration, w, sqrt((origin.x_km - target.x_km) ** 2 + (origin.y_km - target.y_km) ** 2) AS km
    FROM infections JOIN weights USING (scenario, iteration)
    JOIN stored.farms AS origin ON origin.farm = infections.source
    JOIN stored.farms AS target ON target.farm = infections.farm
), spreaders AS (
    SELECT scenario, iteration, offspring, count(*) AS farms
    FROM (SELECT scenario, iteration, source, count(*) AS offspring FROM infections WHERE source IS NOT NULL GROUP BY ALL) GROUP BY ALL
), risks AS (
    SELECT scenario, round(times / mean_weight, 9) AS times, count(*) AS farms
    FROM (SELECT scenario, farm, sum(w) AS times FROM cases JOIN weights USING (scenario, iteration) GROUP BY ALL)
    JOIN scenarios USING (scenario) GROUP BY ALL
), sizes AS (
    SELECT scenario, iteration, CASE WHEN animals <= 8 THEN 1 WHEN animals <= 38 THEN 2 ELSE 3 END AS size,
        count(*) AS farms, sum(animals) AS animals
    FROM cases JOIN stored.farms USING (farm) GROUP BY ALL
), size_shares(measure, class, of_farms) AS NOT MATERIALIZED (
    SELECT 'infected_farms_small', 1, true UNION ALL SELECT 'infected_animals_small', 1, false
    UNION ALL SELECT 'infected_farms_medium', 2, true UNION ALL SELECT 'infected_animals_medium', 2, false
    UNION ALL SELECT 'infected_farms_large', 3, true UNION ALL SELECT 'infected_animals_large', 3, false
), causes AS MATERIALIZED (
    SELECT scenario, iteration, event, coalesce(cause, 'unknown') AS cause, amount
    FROM (SELECT scenario, iteration, event, cause, count(*) AS amount FROM stored.events GROUP BY ALL)
    WHERE event IN ('infected', 'detected') AND cause IS DISTINCT FROM 'index'
), cause_shares AS MATERIALIZED (
    SELECT event, part, if(event = 'infected', 'infections_by_', 'detections_by_') || part AS measure FROM (
        SELECT event, cause AS part FROM causes
        UNION SELECT 'infected', unnest(['local_spread', 'shipment', 'animal_vehicle', 'product_vehicle', 'person', 'veterinarian'])
        UNION SELECT 'detected', unnest(['clinical_signs', 'protection_zone', 'surveillance_zone', 'tracing', 'preventive_testing'])
    )
), bills AS MATERIALIZED (
    SELECT scenario, iteration, currency, sum(amount) AS total_cost,
        sum(if(kind = 'direct', amount, 0)) AS direct_cost, sum(if(kind = 'indirect', amount, 0)) AS indirect_cost
    FROM stored.costs GROUP BY ALL
),
-- Measures with one value for each outbreak: total / weight.
ratios AS (
    SELECT scenario, iteration, measure, total, 1 AS weight FROM (
        SELECT scenario, iteration, infected_farms, infected_animals, infected_areas, duration_days,
            zone_farms AS immobilised_farms, zone_days AS immobilisation_days, first_detection_day,
            if(running_known, running, NULL) AS running_after_two_years,
            coalesce(running, 0) AS running_after_two_years_at_least, coalesce(running, 100) AS running_after_two_years_at_most
        FROM outbreaks JOIN scenarios USING (scenario)
    ) UNPIVOT (total FOR measure IN (COLUMNS(* EXCLUDE (scenario, iteration))))
    UNION ALL SELECT scenario, iteration, 'immobilisation_days_per_farm', zone_farm_days, zone_farms FROM outbreaks WHERE zone_farms > 0
    UNION ALL SELECT scenario, iteration, measure, 100 * sum(if(cause = part, amount, 0)), sum(amount)
    FROM causes JOIN cause_shares USING (event) GROUP BY ALL
    UNION ALL SELECT scenario, iteration, measure,
        100 * sum(if(size = class, if(of_farms, farms, animals), 0)), sum(if(of_farms, farms, animals)) AS weight
    FROM sizes, size_shares GROUP BY ALL HAVING weight > 0
    UNION ALL SELECT scenario, iteration, measure, total, 1 FROM bills UNPIVOT (total FOR measure IN (total_cost, direct_cost, indirect_cost))
),
-- Measures with one value for each farm, as counts of farms. Risks belong to no one outbreak.
-- The farms at 0 are all the farms, less those above 0.
counts AS (
    SELECT scenario, iteration, measure, if(sign > 0, offspring, 0) AS value, sign * farms AS farms FROM spreaders, (
        SELECT 'r0_spreading_farms' AS measure, 1 AS sign
        UNION ALL SELECT 'r0_all_infected_farms', 1 UNION ALL SELECT 'r0_all_infected_farms', -1)
    UNION ALL SELECT scenario, iteration, 'r0_all_infected_farms', 0, infected_farms FROM outbreaks
    UNION ALL SELECT scenario, NULL, measure, if(sign > 0, times, 0), sign * farms FROM risks, (
        SELECT 'risk_infected_farms' AS measure, 1 AS sign UNION ALL SELECT 'risk_all_farms', 1 UNION ALL SELECT 'risk_all_farms', -1)
    UNION ALL SELECT scenario, NULL, 'risk_all_farms', 0, (SELECT count(*) FROM stored.farms) FROM scenarios
    UNION ALL SELECT scenario, iteration, 'days_to_detection_per_farm', days, count(*) FROM delays WHERE days >= 0 GROUP BY ALL
),
-- A tally is either the total and weight of one outbreak, or the times that one value occurs in all of them.
-- Total, weight and mass are multiplied by the outbreak's own weight, w; times is not.
tallies AS (
    SELECT scenario, measure, grouping(value) = 1 AS of_outbreak, value, sum(times) AS times,
        sum(times * coalesce(w, 1)) AS mass, sum(total * coalesce(w, 1)) AS total, sum(weight * coalesce(w, 1)) AS weight
    FROM (
        SELECT scenario, iteration, measure, total / weight AS value, 1 AS times, total::DOUBLE AS total, weight::DOUBLE AS weight FROM ratios
        UNION ALL SELECT scenario, iteration, measure, value, farms, value * farms, farms FROM counts
    ) LEFT JOIN weights USING (scenario, iteration) GROUP BY scenario, measure, GROUPING SETS (iteration, value)
    UNION ALL SELECT scenario, 'transmission_km', grouping(metres) = 1, metres / 1000, count(*), sum(w), sum(w * km), sum(w)
    FROM (SELECT *, round(km * 1000) AS metres FROM links) GROUP BY scenario, GROUPING SETS (iteration, metres)
), figures AS (
    SELECT scenario, measure, mean, n,
        -- The error of a ratio of sums, since outbreaks are independent and the farms within one are not.
        sqrt(sum((total - mean * weight) ** 2) FILTER (of_outbreak) * count_if(of_outbreak) / nullif(count_if(of_outbreak) - 1, 0))
            / sum(weight) FILTER (of_outbreak) AS se,
        min(value) FILTER (40 * so_far >= all_mass) AS low, min(value) FILTER (40 * so_far >= 39 * all_mass) AS high
    FROM (
        SELECT *, sum(if(of_outbreak, total, 0)) OVER whole / sum(if(of_outbreak, weight, 0)) OVER whole AS mean,
            sum(if(of_outbreak, 0, mass)) OVER (same ROWS UNBOUNDED PRECEDING) AS so_far,
            sum(if(of_outbreak, 0, mass)) OVER whole AS all_mass, sum(if(of_outbreak, 0, times)) OVER whole AS n
        FROM tallies WHERE times > 0
        WINDOW same AS (PARTITION BY scenario, measure ORDER BY value),
            whole AS (PARTITION BY scenario, measure ORDER BY value ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)
    ) GROUP BY scenario, measure, mean, n
), measures AS (
    SELECT scenario, position, measure, unit, cut_short FROM scenarios, (
        VALUES (1, 'infected_farms', 'farms'), (2, 'infected_animals', 'animals'), (3, 'infected_areas', 'areas'),
            (4, 'duration_days', 'days'), (5, 'immobilised_farms', 'farms'), (6, 'immobilisation_days', 'days'),
            (7, 'immobilisation_days_per_farm', 'days'), (8, 'first_detection_day', 'days'), (9, 'days_to_detection_per_farm', 'days'),
            (10, 'risk_infected_farms', 'iterations'), (11, 'risk_all_farms', 'iterations'),
            (12, 'r0_spreading_farms', 'infections'), (13, 'r0_all_infected_farms', 'infections'),
            (16, 'running_after_two_years', '%'), (17, 'running_after_two_years_at_least', '%'), (18, 'running_after_two_years_at_most', '%'),
            (22, 'transmission_km', 'km')
        UNION ALL SELECT if(event = 'infected', 14, 15), measure, '%' FROM cause_shares
        UNION ALL SELECT if(of_farms, 23, 24), measure, '%' FROM size_shares
    ) AS named(position, measure, unit)
    UNION ALL SELECT DISTINCT scenario, position, measure, currency, cut_short
    FROM bills JOIN scenarios USING (scenario), (VALUES (19, 'direct_cost'), (20, 'indirect_cost'), (21, 'total_cost')) AS named(position, measure)
)
-- Grouped and not joined, since some filters do not pass to the far side of a join.
SELECT scenario, measure, max(unit) AS unit, max(mean) AS mean, max(se) AS se, max(low) AS low, max(high) AS high,
    coalesce(max(n), 0)::BIGINT AS n, max(cut_short) AS cut_short
FROM (FROM measures UNION ALL BY NAME FROM figures)
GROUP BY scenario, measure
ORDER BY scenario, max(position), measure
