-- The administrative units, with the boundary file's other columns.
-- stage: ingest
-- column province: Its province, from boundaries.province or your own column of this name; NULL if there is neither.
SELECT * EXCLUDE (geometry) FROM stored.areas
