-- Where to test, the best first.
-- stage: surveillance
SELECT * FROM stored.field_list
