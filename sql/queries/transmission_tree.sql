-- Who infected whom in one outbreak. Generation 0 is an infection with no source farm, and root is the one that began each chain.
-- parameter scenario scenario: The scenario.
-- parameter iteration iteration: The outbreak, by its number.
WITH RECURSIVE infections AS MATERIALIZED (
    SELECT row_number() OVER (ORDER BY day, farm, source) AS id, day, farm, source, cause
    FROM events WHERE scenario = $scenario AND iteration = $iteration AND event = 'infected'
), links AS MATERIALIZED (
    -- A farm can be infected twice, so the parent is the source's last infection before that day.
    SELECT child.*, earlier.id AS parent
    FROM infections AS child ASOF LEFT JOIN infections AS earlier ON earlier.farm = child.source AND earlier.day < child.day
), tree AS (
    SELECT id, 0 AS generation, farm AS root FROM links WHERE parent IS NULL
    UNION ALL SELECT links.id, generation + 1, root FROM tree JOIN links ON links.parent = tree.id
), children AS (
    SELECT parent AS id, count(*) AS offspring FROM links GROUP BY parent
)
SELECT generation, day, links.source, links.farm, cause,
    sqrt((origin.x_km - target.x_km) ** 2 + (origin.y_km - target.y_km) ** 2) AS km,
    coalesce(offspring, 0) AS offspring, root, target.area, target.lon, target.lat
FROM links JOIN tree USING (id) LEFT JOIN children USING (id)
JOIN farms AS target ON target.farm = links.farm
LEFT JOIN farms AS origin ON origin.farm = links.source
ORDER BY id
