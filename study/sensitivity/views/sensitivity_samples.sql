-- Each sample's factors and mean results.
-- stage: sensitivity
SELECT * FROM stored.sensitivity_samples
