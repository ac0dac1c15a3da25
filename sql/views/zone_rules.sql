-- The zones that each scenario draws around a focus.
-- stage: simulate
-- column zone: The zone's name.
-- column rank: 1 for the strictest. A farm in several zones is in the strictest.
-- column radius_km: Its radius.
-- column days: How long it lasts from each zone_declared event; NULL if it never ends.
SELECT * FROM stored.zone_rules
