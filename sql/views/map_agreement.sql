-- How well the two halves of the iterations agree on each simulated map. Below 0.95, run more iterations.
-- stage: map
SELECT * FROM stored.map_agreement
