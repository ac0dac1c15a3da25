-- As area_risk, for every province. It is empty without provinces: set boundaries.province.
-- stage: simulate
-- column province: The province.
SELECT scenario, place AS province, times_infected, probability, se, farms, per_farm, per_farm_se
FROM parts.place_risk WHERE level = 'province'
