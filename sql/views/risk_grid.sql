-- The cells of each map whose value is above zero. The scenario is NULL for layers of the whole project.
-- stage: map
-- optional: risk_grid AS SELECT '' AS scenario, '' AS layer, 0::DOUBLE AS lon, 0::DOUBLE AS lat, 0::DOUBLE AS density, 0 AS class, 0::DOUBLE AS cell_km
SELECT * FROM stored.risk_grid
UNION ALL
SELECT NULL, * FROM stored.project_grid
