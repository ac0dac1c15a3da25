-- For every area with animals, how many farms one of its farms would infect.
-- stage: reproduction
-- column area: The area's code.
-- column farms: Its farms with animals.
-- column mean_r: The mean of the farms that each would infect as the index case.
-- column share_above_1: The share of its farms that would infect more than one as the index case.
-- column mean_r_alert: The mean of the farms that each would infect once the outbreak is known.
-- column share_alert_above_1: The share of its farms that would infect more than one once the outbreak is known.
SELECT
    reproduction.scenario,
    farms.area,
    count(*) AS farms,
    avg(by_distance + by_trade + by_visitors) AS mean_r,
    avg((by_distance + by_trade + by_visitors > 1)::INTEGER) AS share_above_1,
    avg(r_alert) AS mean_r_alert,
    avg((r_alert > 1)::INTEGER) AS share_alert_above_1
FROM stored.reproduction
JOIN stored.farms ON farms.farm = reproduction.farm
WHERE farms.area IS NOT NULL
GROUP BY reproduction.scenario, farms.area
