-- The quantities above zero that each outbreak's costs rest on.
-- stage: simulate
SELECT * FROM stored.usage
