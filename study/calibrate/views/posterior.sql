-- The parameters of the simulations that came closest to the observed outbreak.
-- stage: calibrate
SELECT * FROM stored.posterior
