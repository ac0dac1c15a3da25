-- Ranks the table estimates(scenario, level, place, share, at_most, error, trials) within each scenario and level.
-- Each share gets Wilson's 95% interval, for the number of trials that would give its error; trials serves where the
-- error is 0. In the order of the lower limits, a new rank starts at the first place whose whole interval lies below
-- that of the current rank's first place.
-- column rank: 1 is the highest. Places that cannot be told from the first place of a rank share that rank.
-- column position: The place's number in the order of low, for choosing the first few. It is not a rank.
WITH RECURSIVE intervals AS (
    SELECT * EXCLUDE (k),
        greatest(0, round((share + k / 2 - sqrt(k * greatest(0, share * (1 - share)) + k * k / 4)) / (1 + k), 12)) AS low,
        least(1, round((at_most + k / 2 + sqrt(k * greatest(0, at_most * (1 - at_most)) + k * k / 4)) / (1 + k), 12)) AS high
    FROM (
        SELECT *, 1.96 ** 2 * if(error > 0 AND share < 1 - 1e-9, error ** 2 / (share * (1 - share)), 1 / trials) AS k
        FROM estimates
    )
), ordered AS MATERIALIZED (
    SELECT *, row_number() OVER (PARTITION BY scenario, level ORDER BY low DESC, high, place) AS position FROM intervals
), firsts AS (
    SELECT scenario, level, position, low FROM ordered WHERE position = 1
    UNION ALL
    SELECT scenario, level, min(ordered.position), max(ordered.low)
    FROM firsts JOIN ordered USING (scenario, level) WHERE ordered.high < firsts.low GROUP BY scenario, level
)
SELECT ordered.*, max(firsts.position) OVER (PARTITION BY scenario, level ORDER BY position) AS rank
FROM ordered LEFT JOIN firsts USING (scenario, level, position)
