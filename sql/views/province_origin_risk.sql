-- As origin_risk, for provinces. It is empty without provinces: set boundaries.province.
-- stage: simulate
-- column province: The province.
SELECT scenario, place AS province, * EXCLUDE (scenario, level, place, trials) FROM parts.place_origins WHERE level = 'province'
