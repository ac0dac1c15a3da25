-- The areas and provinces that have farms, ranked by per_farm. Places that cannot be told apart share a rank.
-- stage: simulate
-- column low: The lower limit of the 95% interval of per_farm.
-- column high: Its upper limit.
-- column cut_short: The scenario's outbreaks that a stop rule ended. Above 0, the risks are lower bounds.
WITH estimates AS (
    SELECT *, per_farm AS share, per_farm AS at_most, per_farm_se AS error, iterations AS trials FROM parts.place_risk WHERE farms > 0
)
SELECT scenario, level, place, name, province, farms, per_farm, per_farm_se, probability, rank, position, low, high,
    se, times_infected, iterations, cut_short
FROM parts.ranked
ORDER BY scenario, level, position
