-- The mean number of carriers that each month's outbreaks left.
-- stage: risk vaccination
SELECT * FROM stored.vaccination_carriers
