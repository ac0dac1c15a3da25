-- Each infection of one farm by another, with their straight distance in the project's plane.
-- stage: simulate
-- column day: The day of the infection.
-- column source: The farm that infected.
-- column farm: The farm that was infected.
-- column cause: The route.
-- column km: The straight distance, in the plane of x_km and y_km.
SELECT
    events.scenario, events.iteration, events.day, events.source, events.farm, events.cause,
    sqrt((source.x_km - target.x_km) ** 2 + (source.y_km - target.y_km) ** 2) AS km
FROM stored.events
JOIN stored.farms AS source ON source.farm = events.source
JOIN stored.farms AS target ON target.farm = events.farm
WHERE events.event = 'infected'
