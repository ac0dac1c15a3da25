-- The totals of each simulated outbreak.
-- stage: simulate
-- column weight: What the outbreak counts for in a mean: 1 unless index cases are spread by area.
-- column index_farms: Farms infected on day 0.
SELECT * FROM stored.iterations
