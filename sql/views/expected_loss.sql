-- The loss to expect in a year, for each scenario with prices and index.from = "introduction".
-- stage: risk introduction
-- column introductions: The number expected in a year.
-- column outbreak_cost: The mean cost of the scenario's outbreaks.
-- column loss: Their product: the premium that would just cover the losses.
-- column se: Its Monte Carlo standard error.
-- column low: The loss with introductions at their 2.5th percentile.
-- column high: And at their 97.5th.
-- column iterations: The outbreaks simulated.
-- column cut_short: Those that a stop rule ended. Above 0, the loss is understated.
WITH outbreaks AS (
    SELECT scenario, iteration, currency, ended, weight, sum(amount ORDER BY item) AS cost
    FROM stored.costs JOIN stored.index_sources USING (scenario) JOIN stored.iterations USING (scenario, iteration)
    GROUP BY ALL
), means AS (
    SELECT scenario, sum(weight * cost ORDER BY iteration) / sum(weight ORDER BY iteration) AS mean FROM outbreaks GROUP BY scenario
), scenarios AS (
    SELECT scenario, currency, any_value(mean) AS cost,
        sum((weight * (cost - mean)) ** 2 ORDER BY iteration) / sum(weight ORDER BY iteration) ** 2
            * count(*) / nullif(count(*) - 1, 0) AS variance,
        count(*) AS iterations, count(*) FILTER (ended <> 'extinct') AS cut_short
    FROM outbreaks JOIN means USING (scenario) GROUP BY scenario, currency
)
SELECT
    scenario,
    introductions,
    cost AS outbreak_cost,
    introductions * cost AS loss,
    sqrt(introductions ^ 2 * variance + (cost * introductions_se) ^ 2) AS se,
    introductions_low * cost AS low,
    introductions_high * cost AS high,
    currency,
    iterations,
    cut_short
FROM scenarios CROSS JOIN stored.introduction_risk
WHERE level = 'all'
