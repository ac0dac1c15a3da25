-- The chances that an introduction dies out, stays small or becomes a major epidemic.
-- stage: simulate
-- column outbreaks: The outbreaks of this kind.
-- column probability: Their share of all outbreaks, with their weights.
-- column se: Its Monte Carlo standard error. It is 0 at 0, where the truth may be up to 3 / iterations.
-- column cut_short: The outbreaks of this kind that a stop rule ended.
SELECT scenario, kinds.kind,
    count(*) FILTER (outbreaks.kind = kinds.kind) AS outbreaks,
    sum(if(outbreaks.kind = kinds.kind, weight, 0)) / sum(weight) AS probability,
    sqrt(sum(if(outbreaks.kind = kinds.kind, weight * weight, 0)) * (1 - probability) ** 2
        + sum(if(outbreaks.kind = kinds.kind, 0, weight * weight)) * probability ** 2) / sum(weight) AS se,
    count(*) FILTER (outbreaks.kind = kinds.kind AND ended <> 'extinct') AS cut_short,
    major_farms
FROM parts.outbreaks AS outbreaks, (VALUES (1, 'died_out'), (2, 'small'), (3, 'major'), (4, 'undecided')) AS kinds(position, kind)
GROUP BY scenario, position, kinds.kind, major_farms
ORDER BY scenario, position
