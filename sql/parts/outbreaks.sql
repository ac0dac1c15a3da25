-- The table iterations, with the kind of each outbreak.
-- column kind: major, small, died_out (only index farms were infected), or undecided (a stop rule ended it below major_farms).
-- column major_farms: The least number of infected farms in a major epidemic.
SELECT *, CASE
    WHEN infected_farms >= major_farms THEN 'major'
    WHEN ended NOT IN ('extinct', 'disease_end') THEN 'undecided'
    WHEN infected_farms <= index_farms THEN 'died_out'
    ELSE 'small' END AS kind
FROM stored.iterations JOIN stored.thresholds USING (scenario)
