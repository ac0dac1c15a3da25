-- Shipments in each calendar month from the first to the last, with 0 for a month that has none.
-- stage: network
-- column month: The month's first day.
-- column shipments: Shipments in the month.
-- column animals: Head in those shipments.
-- column origins: Distinct holdings that sent animals.
-- column destinations: Distinct holdings that received animals.
-- column generated: Shipments that no certificate records.
-- column assigned: Shipments whose record names only an area.
WITH counted AS (
    SELECT
        date_trunc('month', date)::DATE AS month,
        count(*) AS shipments,
        sum(animals)::BIGINT AS animals,
        count(DISTINCT origin) AS origins,
        count(DISTINCT destination) AS destinations,
        count(*) FILTER (generated) AS generated,
        count(*) FILTER (assigned) AS assigned
    FROM stored.movements
    GROUP BY month
), months AS (
    SELECT unnest(generate_series(min(month), max(month), INTERVAL 1 MONTH))::DATE AS month FROM counted
)
SELECT
    month,
    coalesce(shipments, 0) AS shipments,
    coalesce(animals, 0) AS animals,
    coalesce(origins, 0) AS origins,
    coalesce(destinations, 0) AS destinations,
    coalesce(generated, 0) AS generated,
    coalesce(assigned, 0) AS assigned
FROM months
LEFT JOIN counted USING (month)
ORDER BY month
