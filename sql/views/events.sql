-- What happened to each farm.
-- stage: simulate
SELECT * FROM stored.events
