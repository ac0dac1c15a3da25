-- Shipments from each area to each other and to itself. An end whose area is unknown is NULL, so none is lost.
-- stage: network
-- column origin: The sending area's code.
-- column destination: The receiving area's code.
-- column origin_name: The sending area's name.
-- column destination_name: The receiving area's name.
-- column shipments: Shipments in the whole period.
-- column animals: Head in those shipments.
-- column generated: Shipments that no certificate records.
-- column assigned: Shipments whose record names only an area.
WITH places AS (
    SELECT holdings.holding, areas.area, areas.name
    FROM stored.holdings
    JOIN stored.farms ON farms.farm = holdings.farm
    JOIN stored.areas ON areas.area = farms.area
    UNION ALL -- an area without farms stands for itself
    SELECT holdings.holding, areas.area, areas.name
    FROM stored.holdings
    JOIN stored.areas ON holdings.holding = 'area ' || areas.area AND holdings.farm IS NULL
)
SELECT
    sender.area AS origin,
    receiver.area AS destination,
    sender.name AS origin_name,
    receiver.name AS destination_name,
    count(*) AS shipments,
    sum(movements.animals)::BIGINT AS animals,
    count(*) FILTER (movements.generated) AS generated,
    count(*) FILTER (movements.assigned) AS assigned
FROM stored.movements
LEFT JOIN places AS sender ON sender.holding = movements.origin
LEFT JOIN places AS receiver ON receiver.holding = movements.destination
GROUP BY ALL
ORDER BY 1, 2
