-- How strongly each factor drives each result.
-- stage: sensitivity
SELECT * FROM stored.sensitivity
