-- Each day's mean, median and 95% range over all outbreaks. Those that have ended count as 0, so on days when cut_short is above 0 the figures are lower bounds.
-- parameter scenario scenario = NULL: Only this scenario; by default, each.
-- parameter measure new_infected|new_detected|new_culled|new_vaccinated|latent|subclinical|clinical = new_infected: The count of farms.
WITH outbreaks AS (
    SELECT scenario, iteration, duration_days, ended, weight FROM iterations WHERE $scenario IS NULL OR scenario = $scenario
), days AS (
    SELECT scenario, unnest(range(max(duration_days) + 1)) AS day FROM outbreaks GROUP BY scenario
), counts AS (
    SELECT scenario, day, duration_days, ended, weight, coalesce(CASE $measure
        WHEN 'new_infected' THEN new_infected WHEN 'new_detected' THEN new_detected WHEN 'new_culled' THEN new_culled
        WHEN 'new_vaccinated' THEN new_vaccinated WHEN 'latent' THEN latent WHEN 'subclinical' THEN subclinical
        WHEN 'clinical' THEN clinical END, 0) AS value
    FROM outbreaks JOIN days USING (scenario) LEFT JOIN daily USING (scenario, iteration, day)
), tallies AS (
    SELECT scenario, day, value, sum(weight) AS mass, count(*) FILTER (day <= duration_days) AS running,
        count(*) FILTER (day > duration_days AND ended <> 'extinct') AS cut_short
    FROM counts GROUP BY scenario, day, value
), shares AS (
    SELECT *, sum(mass) OVER (same ORDER BY value) / sum(mass) OVER same AS so_far
    FROM tallies WINDOW same AS (PARTITION BY scenario, day)
)
SELECT scenario, day, sum(mass * value) / sum(mass) AS mean,
    min(value) FILTER (so_far >= 0.025) AS low, min(value) FILTER (so_far >= 0.5) AS median, min(value) FILTER (so_far >= 0.975) AS high,
    sum(running)::BIGINT AS running, sum(cut_short)::BIGINT AS cut_short
FROM shares
GROUP BY scenario, day
ORDER BY scenario, day
