-- Each day's mean, median and 95% range over all outbreaks. Those that have ended count as 0, so on days when cut_short is above 0 the figures are lower bounds.
-- parameter scenario scenario = NULL: Only this scenario; by default, each.
-- parameter measure new_infected|new_detected|new_culled|new_vaccinated|latent|subclinical|clinical = new_infected: The count of farms.
WITH outbreaks AS (
    SELECT scenario, iteration, duration_days, ended FROM iterations WHERE $scenario IS NULL OR scenario = $scenario
), days AS (
    SELECT scenario, unnest(range(max(duration_days) + 1)) AS day FROM outbreaks GROUP BY scenario
), counts AS (
    SELECT scenario, day, duration_days, ended, coalesce(CASE $measure
        WHEN 'new_infected' THEN new_infected WHEN 'new_detected' THEN new_detected WHEN 'new_culled' THEN new_culled
        WHEN 'new_vaccinated' THEN new_vaccinated WHEN 'latent' THEN latent WHEN 'subclinical' THEN subclinical
        WHEN 'clinical' THEN clinical END, 0) AS value
    FROM outbreaks JOIN days USING (scenario) LEFT JOIN daily USING (scenario, iteration, day)
)
SELECT scenario, day, avg(value) AS mean,
    quantile_disc(value, 0.025) AS low, quantile_disc(value, 0.5) AS median, quantile_disc(value, 0.975) AS high,
    count(*) FILTER (day <= duration_days) AS running,
    count(*) FILTER (day > duration_days AND ended <> 'extinct') AS cut_short
FROM counts
GROUP BY scenario, day
ORDER BY scenario, day
