-- The census beside what was built, by area and species.
-- stage: population
-- column census_animals: Head in the census.
-- column built_animals: Head on the farms that were built.
-- column animals_difference: Built less census.
-- column census_farms: Farms in the census, if it counts them.
-- column built_farms: Farms built with any of the species.
-- column farms_difference: Built less census.
-- column registered_animals: Head on farms of the register.
WITH counted AS (
    SELECT
        area,
        species,
        sum(value) FILTER (measure = 'animals') AS animals,
        sum(value) FILTER (measure = 'farms') AS farms
    FROM stored.census
    GROUP BY area, species
), built AS (
    SELECT
        farms.area,
        herds.species,
        sum(herds.animals) AS animals,
        count(DISTINCT herds.farm) FILTER (herds.animals > 0) AS farms,
        sum(herds.animals) FILTER (NOT farms.synthetic) AS registered
    FROM stored.herds
    JOIN stored.farms ON farms.farm = herds.farm
    GROUP BY farms.area, herds.species
)
SELECT
    area,
    species,
    counted.animals::BIGINT AS census_animals,
    coalesce(built.animals, 0)::BIGINT AS built_animals,
    (coalesce(built.animals, 0) - coalesce(counted.animals, 0))::BIGINT AS animals_difference,
    counted.farms::BIGINT AS census_farms,
    coalesce(built.farms, 0) AS built_farms,
    (coalesce(built.farms, 0) - counted.farms)::BIGINT AS farms_difference,
    coalesce(built.registered, 0)::BIGINT AS registered_animals
FROM counted
FULL JOIN built USING (area, species)
ORDER BY area, species
