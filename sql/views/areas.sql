-- The administrative units, with the boundary file's other columns.
-- stage: ingest
SELECT * EXCLUDE (geometry) FROM stored.areas
