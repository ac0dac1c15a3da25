-- The places with farms, and whether each is in its scenario's top tenth by per_farm. Ties for the last place are in.
SELECT scenario, level, place, name, province, per_farm,
    per_farm > 0 AND rank() OVER (PARTITION BY scenario, level ORDER BY round(per_farm, 12) DESC)
        <= ceil(count(*) OVER (PARTITION BY scenario, level) / 10) AS hot
FROM parts.place_risk WHERE farms > 0
