-- For every farm with animals, how many farms it would infect: computed, not simulated.
-- stage: reproduction
-- column r: Farms that it would infect as the index case in a susceptible country: the sum of the three routes.
SELECT scenario, farm, by_distance + by_trade + by_visitors AS r, by_distance, by_trade, by_visitors, r_alert
FROM stored.reproduction
