-- The farms inside zones in one outbreak, with the strictest zone, and the first, last and number of days in any.
-- parameter scenario scenario: The scenario.
-- parameter iteration iteration: The outbreak, by its number.
-- parameter day integer = NULL: Only the farms inside on this day, with that day's zone; by default, all that ever were.
WITH outbreak AS MATERIALIZED (
    FROM iterations WHERE scenario = $scenario AND iteration = $iteration
), rules AS MATERIALIZED (
    FROM zone_rules WHERE scenario = $scenario
), grid AS MATERIALIZED (
    -- Cells a little wider than any radius, so that a circle reaches only the cells next to its centre's.
    SELECT max(radius_km) + 0.001 AS cell_km FROM rules
), circles AS MATERIALIZED (
    SELECT rank, radius_km, x_km, y_km, day AS first_day, coalesce(day + rules.days - 1, outbreak.duration_days) AS last_day,
        floor(x_km / cell_km)::BIGINT + east AS cell_x, floor(y_km / cell_km)::BIGINT + north AS cell_y
    FROM (FROM events WHERE scenario = $scenario AND iteration = $iteration AND event = 'zone_declared') AS declared
    JOIN farms USING (farm)
    JOIN rules ON if(rules.days IS NULL, coalesce(cause, '') NOT IN (SELECT zone FROM rules WHERE days IS NOT NULL), cause = zone),
        outbreak, grid, range(-1, 2) AS columns(east), range(-1, 2) AS rows(north)
), places AS (
    SELECT farm, x_km, y_km, floor(x_km / cell_km)::BIGINT AS cell_x, floor(y_km / cell_km)::BIGINT AS cell_y FROM farms, grid
), spells AS (
    SELECT farm, first_day, last_day, min(rank) AS rank
    FROM places JOIN circles USING (cell_x, cell_y)
    WHERE (places.x_km - circles.x_km) * (places.x_km - circles.x_km) + (places.y_km - circles.y_km) * (places.y_km - circles.y_km)
        <= radius_km * radius_km
    GROUP BY ALL
), inside AS MATERIALIZED (
    SELECT farm, min(rank) FILTER ($day IS NULL OR $day BETWEEN first_day AND last_day) AS rank,
        min(first_day) AS first_day, max(last_day) AS last_day,
        sum(greatest(0, last_day - greatest(first_day - 1, covered_until)))::BIGINT AS days
    FROM (
        SELECT *, max(last_day) OVER (PARTITION BY farm ORDER BY first_day, last_day ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS covered_until
        FROM spells
    ) GROUP BY farm
), checked AS (
    -- Events hold only the centres, so the farms found from them are checked against the simulation's own counts.
    SELECT format('{} farms and {} farm-days', count(*), coalesce(sum(days), 0)::BIGINT) AS found,
        (SELECT format('{} farms and {} farm-days', zone_farms, zone_farm_days) FROM outbreak) AS counted
    FROM inside
), listed AS (
    SELECT farm, area, type, animals, lon, lat, synthetic, zone, first_day, last_day, inside.days
    FROM inside JOIN rules USING (rank) JOIN farms USING (farm)
    UNION ALL BY NAME
    SELECT error(format('the circles hold {}, but the simulation had {} in zones. NAADSM''s zones also take in land that they enclose, which cannot be found from the events', found, counted)) AS farm
    FROM checked WHERE found <> counted
)
FROM listed ORDER BY first_day, farm
