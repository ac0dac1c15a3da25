-- The vaccination calendars, the one found by the search among them.
-- stage: risk vaccination
SELECT * FROM stored.vaccination_calendars
