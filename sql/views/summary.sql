-- Each scenario's results: the mean of every measure, its Monte Carlo error, and the range that holds 95% of the values.
-- stage: simulate
-- optional: costs AS SELECT '' AS scenario, 0 AS iteration, '' AS kind, 0::DOUBLE AS amount, '' AS currency
WITH outbreaks AS MATERIALIZED (
    SELECT *,
        -- NULL when a stop rule ended it too soon to tell.
        CASE WHEN duration_days > 730 THEN 100
            WHEN ended IN ('extinct', 'disease_end') THEN 0
            WHEN duration_days = 730 THEN 100 END AS running
    FROM stored.iterations
), scenarios AS (
    SELECT scenario, count(*) FILTER (ended <> 'extinct') AS cut_short, count(running) = count(*) AS running_known
    FROM outbreaks GROUP BY scenario
), places AS MATERIALIZED (
    SELECT farm, animals, x_km, y_km FROM stored.farms
), happenings AS NOT MATERIALIZED (
    SELECT scenario, iteration, day, farm, event, coalesce(cause, 'unknown') AS cause, source
    FROM stored.events WHERE event IN ('infected', 'detected')
), cases AS MATERIALIZED (
    SELECT scenario, iteration, farm,
        min(day) FILTER (event = 'detected') - min(day) FILTER (event = 'infected') AS days_undetected
    FROM happenings GROUP BY ALL HAVING bool_or(event = 'infected')
), links AS MATERIALIZED (
    SELECT scenario, iteration, happenings.source,
        sqrt((origin.x_km - target.x_km) ** 2 + (origin.y_km - target.y_km) ** 2) AS km
    FROM happenings
    JOIN places AS origin ON origin.farm = happenings.source
    JOIN places AS target ON target.farm = happenings.farm
    WHERE event = 'infected'
), spreaders AS (
    SELECT scenario, iteration, offspring, count(*) AS farms
    FROM (SELECT scenario, iteration, source, count(*) AS offspring FROM links GROUP BY ALL) GROUP BY ALL
), risks AS (
    SELECT scenario, times, count(*) AS farms
    FROM (SELECT scenario, farm, count(*) AS times FROM cases GROUP BY ALL) GROUP BY ALL
), sizes AS (
    SELECT scenario, iteration, CASE WHEN animals <= 8 THEN 'small' WHEN animals <= 38 THEN 'medium' ELSE 'large' END AS size,
        count(*) AS farms, sum(animals) AS animals
    FROM cases JOIN places USING (farm) GROUP BY ALL
), parts AS MATERIALIZED (
    SELECT scenario, iteration, if(event = 'infected', 'infections_by_', 'detections_by_') AS whole, cause AS part, count(*) AS amount
    FROM happenings WHERE cause <> 'index' GROUP BY ALL
    UNION ALL SELECT scenario, iteration, 'infected_farms_', size, farms FROM sizes
    UNION ALL SELECT scenario, iteration, 'infected_animals_', size, animals FROM sizes
), shares AS (
    SELECT whole, part FROM parts
    UNION SELECT 'infections_by_', unnest(['local_spread', 'shipment', 'animal_vehicle', 'product_vehicle', 'person', 'veterinarian'])
    UNION SELECT 'detections_by_', unnest(['clinical_signs', 'protection_zone', 'surveillance_zone', 'tracing', 'preventive_testing'])
    UNION FROM unnest(['infected_farms_', 'infected_animals_']) AS wholes, unnest(['small', 'medium', 'large']) AS classes
), bills AS MATERIALIZED (
    SELECT scenario, iteration, currency, sum(amount) AS total_cost,
        sum(if(kind = 'direct', amount, 0)) AS direct_cost, sum(if(kind = 'indirect', amount, 0)) AS indirect_cost
    FROM stored.costs GROUP BY ALL
),
-- Measures with one value for each outbreak: total / weight.
ratios AS MATERIALIZED (
    SELECT scenario, iteration, measure, total, 1 AS weight FROM (
        SELECT scenario, iteration, infected_farms, infected_animals, infected_areas, duration_days,
            zone_farms AS immobilised_farms, zone_days AS immobilisation_days, first_detection_day,
            if(running_known, running, NULL) AS running_after_two_years,
            coalesce(running, 0) AS running_after_two_years_at_least, coalesce(running, 100) AS running_after_two_years_at_most
        FROM outbreaks JOIN scenarios USING (scenario)
    ) UNPIVOT (total FOR measure IN (COLUMNS(* EXCLUDE (scenario, iteration))))
    UNION ALL SELECT scenario, iteration, 'immobilisation_days_per_farm', zone_farm_days, zone_farms FROM outbreaks WHERE zone_farms > 0
    UNION ALL SELECT scenario, iteration, whole || part, 100 * coalesce(amount, 0), weight
    FROM (SELECT scenario, iteration, whole, sum(amount) AS weight FROM parts GROUP BY ALL HAVING weight > 0)
    JOIN shares USING (whole) LEFT JOIN parts USING (scenario, iteration, whole, part)
    UNION ALL SELECT scenario, iteration, measure, total, 1 FROM bills UNPIVOT (total FOR measure IN (total_cost, direct_cost, indirect_cost))
),
-- Measures with one value for each farm, as counts of farms. Risks belong to no one outbreak.
counts AS MATERIALIZED (
    SELECT scenario, iteration, unnest(['r0_spreading_farms', 'r0_all_infected_farms']) AS measure, offspring AS value, farms FROM spreaders
    UNION ALL SELECT scenario, iteration, 'r0_all_infected_farms', 0, infected_farms - coalesce(sum(farms), 0)
    FROM outbreaks LEFT JOIN spreaders USING (scenario, iteration) GROUP BY scenario, iteration, infected_farms
    UNION ALL SELECT scenario, iteration, 'days_to_detection_per_farm', days_undetected, count(*) FROM cases WHERE days_undetected >= 0 GROUP BY ALL
    UNION ALL SELECT scenario, NULL, unnest(['risk_infected_farms', 'risk_all_farms']), times, farms FROM risks
    UNION ALL SELECT scenario, NULL, 'risk_all_farms', 0, (SELECT count(*) FROM places) - coalesce(sum(farms), 0)
    FROM scenarios LEFT JOIN risks USING (scenario) GROUP BY scenario
), sums AS (
    SELECT scenario, iteration, measure, total::DOUBLE AS total, weight::DOUBLE AS weight FROM ratios
    UNION ALL SELECT scenario, iteration, measure, sum(value * farms), sum(farms) FROM counts WHERE farms > 0 GROUP BY ALL
    UNION ALL SELECT scenario, iteration, 'transmission_km', sum(km), count(*) FROM links GROUP BY ALL
), means AS (
    -- The error of a ratio of sums, since outbreaks are independent and the farms within one are not.
    SELECT scenario, measure, mean,
        sqrt(sum((total - mean * weight) ** 2) * count(*) / nullif(count(*) - 1, 0)) / sum(weight) AS se
    FROM (SELECT *, sum(total) OVER same / sum(weight) OVER same AS mean FROM sums WINDOW same AS (PARTITION BY scenario, measure))
    GROUP BY scenario, measure, mean
), frequencies AS (
    SELECT scenario, measure, total / weight AS value, count(*) AS times FROM ratios GROUP BY ALL
    UNION ALL SELECT scenario, measure, value, sum(farms) FROM counts WHERE farms > 0 GROUP BY ALL
    UNION ALL SELECT scenario, 'transmission_km', round(km, 3), count(*) FROM links GROUP BY ALL
), ranges AS (
    SELECT scenario, measure, n, min(value) FILTER (40 * so_far >= n) AS low, min(value) FILTER (40 * so_far >= 39 * n) AS high
    FROM (
        SELECT *, sum(times) OVER (same ORDER BY value) AS so_far, sum(times) OVER same AS n
        FROM frequencies WINDOW same AS (PARTITION BY scenario, measure)
    ) GROUP BY scenario, measure, n
), measures AS (
    SELECT scenario, position, measure, unit FROM scenarios, (
        VALUES (1, 'infected_farms', 'farms'), (2, 'infected_animals', 'animals'), (3, 'infected_areas', 'areas'),
            (4, 'duration_days', 'days'), (5, 'immobilised_farms', 'farms'), (6, 'immobilisation_days', 'days'),
            (7, 'immobilisation_days_per_farm', 'days'), (8, 'first_detection_day', 'days'), (9, 'days_to_detection_per_farm', 'days'),
            (10, 'risk_infected_farms', 'iterations'), (11, 'risk_all_farms', 'iterations'),
            (12, 'r0_spreading_farms', 'infections'), (13, 'r0_all_infected_farms', 'infections'),
            (16, 'running_after_two_years', '%'), (17, 'running_after_two_years_at_least', '%'), (18, 'running_after_two_years_at_most', '%'),
            (22, 'transmission_km', 'km')
        UNION ALL SELECT
            CASE whole WHEN 'infections_by_' THEN 14 WHEN 'detections_by_' THEN 15 WHEN 'infected_farms_' THEN 23 ELSE 24 END, whole || part, '%'
        FROM shares
    ) AS named(position, measure, unit)
    UNION ALL SELECT DISTINCT scenario, position, measure, currency
    FROM bills, (VALUES (19, 'direct_cost'), (20, 'indirect_cost'), (21, 'total_cost')) AS named(position, measure)
)
SELECT scenario, measure, unit, mean, se, low, high, coalesce(n, 0)::BIGINT AS n, cut_short
FROM measures
JOIN scenarios USING (scenario)
LEFT JOIN means USING (scenario, measure)
LEFT JOIN ranges USING (scenario, measure)
ORDER BY scenario, position, measure
