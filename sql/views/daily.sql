-- Each day's counts of farms.
-- stage: simulate
SELECT * FROM stored.daily
