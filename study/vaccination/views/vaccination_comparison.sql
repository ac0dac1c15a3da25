-- Each pair of vaccination calendars in each month, on paired draws.
-- stage: risk vaccination
SELECT * FROM stored.vaccination_comparison
