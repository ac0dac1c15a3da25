-- All that happened to one farm, and what it caused on others: in those rows it is the source.
-- parameter farm farm: The farm's id.
-- parameter scenario scenario = NULL: Only this scenario; by default, each.
-- parameter iteration iteration = NULL: Only this outbreak; by default, all.
SELECT scenario, iteration, day, farm, event, cause, source
FROM events
WHERE $farm IN (farm, source) AND ($scenario IS NULL OR scenario = $scenario) AND ($iteration IS NULL OR iteration = $iteration)
ORDER BY scenario, iteration, day, farm <> $farm, farm, event, cause, source
