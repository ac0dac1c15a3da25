-- Each figure of the census, as it was read.
-- stage: ingest
SELECT * FROM stored.census
