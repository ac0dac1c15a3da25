-- Degrees and distances of the certificates beside those of as many generated shipments.
-- stage: network
SELECT * FROM stored.gravity_check
