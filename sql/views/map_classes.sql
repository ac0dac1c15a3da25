-- The legend of each map: a class holds the values above low and up to high.
-- stage: map
-- optional: map_classes AS SELECT '' AS scenario, '' AS layer, 0 AS class, 0::DOUBLE AS low, 0::DOUBLE AS high, '' AS colour
SELECT * FROM stored.map_classes
UNION ALL
SELECT NULL, * FROM stored.project_classes
