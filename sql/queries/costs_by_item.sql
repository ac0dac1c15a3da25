-- The mean, median and 95% range of an outbreak's cost, by item, with totals for each category and for all. If cut_short is above 0, they are lower bounds.
-- parameter scenario scenario = NULL: Only this scenario; by default, each.
WITH outbreaks AS (
    SELECT scenario, iteration, weight, ended FROM iterations WHERE $scenario IS NULL OR scenario = $scenario
), bills AS (
    SELECT scenario, iteration, currency, grouping(category, item) AS level,
        coalesce(category, 'total') AS heading, coalesce(item, 'total') AS line, sum(amount) AS amount
    FROM costs WHERE $scenario IS NULL OR scenario = $scenario
    GROUP BY scenario, iteration, currency, ROLLUP (category, item)
), amounts AS (
    SELECT scenario, currency, level, heading, line, weight, ended, coalesce(amount, 0) AS amount
    FROM (SELECT DISTINCT scenario, currency, level, heading, line FROM bills)
    JOIN outbreaks USING (scenario) LEFT JOIN bills USING (scenario, iteration, currency, level, heading, line)
), shares AS (
    SELECT *, sum(weight) OVER (same ORDER BY amount) / sum(weight) OVER same AS so_far
    FROM amounts WINDOW same AS (PARTITION BY scenario, currency, level, heading, line)
)
SELECT scenario, heading AS category, line AS item, currency, round(sum(weight * amount) / sum(weight), 2) AS mean,
    round(min(amount) FILTER (so_far >= 0.025), 2) AS low, round(min(amount) FILTER (so_far >= 0.5), 2) AS median,
    round(min(amount) FILTER (so_far >= 0.975), 2) AS high,
    count(*) AS iterations, count(*) FILTER (ended <> 'extinct') AS cut_short
FROM shares
GROUP BY scenario, currency, level, heading, line
ORDER BY scenario, level = 3, heading, level, line
