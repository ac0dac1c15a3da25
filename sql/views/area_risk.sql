-- For every area, the chance that an outbreak reaches it, and the chance that it infects a given farm there.
-- stage: simulate
-- column area: The area's code.
SELECT scenario, place AS area, times_infected, probability, se, farms, per_farm, per_farm_se
FROM parts.place_risk WHERE level = 'area'
