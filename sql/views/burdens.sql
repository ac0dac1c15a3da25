-- The quantities above zero that each outbreak's Be-FAST costs rest on.
-- stage: simulate
SELECT * FROM stored.burdens
