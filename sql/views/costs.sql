-- What each outbreak cost, with a row for every priced item.
-- stage: costs
SELECT scenario, iteration, category, item, amount, currency, kind FROM stored.costs
