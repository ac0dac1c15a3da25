-- What follows an index case in each area and province.
-- column outbreaks: The outbreaks with an index case there.
-- column major_share: The share of them that became major epidemics. It is a lower bound where undecided is above 0.
-- column major_share_se: Its Monte Carlo standard error. It is 0 at 0 and at 1, however few the outbreaks: origin_ranks has an interval.
-- column mean_farms: The mean number of farms that they infected, anywhere. It is a lower bound where cut_short is above 0.
-- column cut_short: Those of the outbreaks that a stop rule ended.
-- column undecided: Those that it ended too soon to tell whether they would be major.
-- column major_share_at_most: major_share if all the undecided became major.
SELECT scenario, level, place, count(*) AS outbreaks,
    sum(weight * (kind = 'major')::INTEGER) / sum(weight) AS major_share,
    sqrt(sum(if(kind = 'major', weight * weight, 0)) * (1 - major_share) ** 2
        + sum(if(kind = 'major', 0, weight * weight)) * major_share ** 2) / sum(weight) AS major_share_se,
    sum(weight * outbreaks.infected_farms) / sum(weight) AS mean_farms,
    count(*) FILTER (ended <> 'extinct') AS cut_short,
    count(*) FILTER (kind = 'undecided') AS undecided,
    sum(weight * (kind IN ('major', 'undecided'))::INTEGER) / sum(weight) AS major_share_at_most,
    sum(weight) ** 2 / sum(weight * weight) AS trials
FROM parts.places_reached AS reached JOIN parts.outbreaks AS outbreaks USING (scenario, iteration)
WHERE reached.index_farms > 0 GROUP BY scenario, level, place
