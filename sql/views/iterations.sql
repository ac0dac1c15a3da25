-- The totals of each simulated outbreak.
-- stage: simulate
SELECT * FROM stored.iterations
