-- Each farm's animals, by species and category.
-- stage: population
SELECT * FROM stored.herds
