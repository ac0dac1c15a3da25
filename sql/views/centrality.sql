-- The place in the network of each holding that has movements.
-- stage: network
SELECT * FROM stored.centrality
