-- Every farm of the study.
-- stage: population
SELECT * EXCLUDE (geometry) FROM stored.farms
