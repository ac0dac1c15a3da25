-- All that was dropped, repaired or assumed.
-- stage: ingest
SELECT * FROM stored.data_issues
