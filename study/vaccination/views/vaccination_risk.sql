-- The monthly risk under each vaccination calendar.
-- stage: risk vaccination
SELECT * FROM stored.vaccination_risk
