-- The network's size and period, and how each measure was obtained.
-- stage: network
SELECT * REPLACE (
    CASE WHEN shipments > 0 THEN first_date END AS first_date,
    CASE WHEN shipments > 0 THEN last_date END AS last_date,
    CASE WHEN shipments > 0 THEN chain_start END AS chain_start,
    CASE WHEN shipments > 0 THEN chain_end END AS chain_end
) FROM stored.network_summary
