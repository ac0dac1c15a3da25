-- Each scenario against the baseline, on paired iterations.
-- stage: compare
SELECT * FROM stored.comparisons
