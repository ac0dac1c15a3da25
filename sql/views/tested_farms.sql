-- The farms under each scenario's preventive testing.
-- stage: simulate
-- optional: tested_farms AS SELECT '' AS scenario, '' AS farm, 0 AS animals, 0 AS sampled_animals
SELECT scenario, farm, animals, sampled_animals FROM stored.tested_farms
