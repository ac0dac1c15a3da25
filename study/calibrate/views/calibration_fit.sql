-- The observed outbreak beside the simulations that were kept.
-- stage: calibrate
SELECT * FROM stored.calibration_fit
