-- Each shipment with its straight distance in the project's plane, or NULL if an end is not among the farms.
-- stage: network
-- column km: The straight distance, in the plane of x_km and y_km.
-- column synthetic: Whether either end is not a real address.
WITH places AS (
    SELECT holdings.holding, farms.x_km, farms.y_km, farms.synthetic
    FROM stored.holdings
    JOIN stored.farms ON farms.farm = holdings.farm
)
SELECT
    movements.*,
    sqrt((sender.x_km - receiver.x_km) ** 2 + (sender.y_km - receiver.y_km) ** 2) AS km,
    sender.synthetic OR receiver.synthetic AS synthetic
FROM stored.movements
LEFT JOIN places AS sender ON sender.holding = movements.origin
LEFT JOIN places AS receiver ON receiver.holding = movements.destination
