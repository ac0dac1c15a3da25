-- The sums that a weighted mean over a scenario's outbreaks needs.
-- column iterations: The scenario's outbreaks.
SELECT scenario, count(*) AS iterations, sum(weight) AS total_weight, sum(weight * weight) AS total_squares,
    count(*) FILTER (ended <> 'extinct') AS cut_short
FROM stored.iterations GROUP BY scenario
