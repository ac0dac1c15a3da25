-- The farms under each scenario's preventive testing.
-- stage: simulate
-- optional: tested_farms AS SELECT '' AS scenario, '' AS farm, 0 AS animals, 0 AS sampled_animals
-- column farm: The farm's id.
-- column animals: Head on the farm.
-- column sampled_animals: Head sampled at each test.
SELECT scenario, farm, animals, sampled_animals FROM stored.tested_farms
