-- The places that send or receive animals: farms, markets and slaughterhouses.
-- stage: network
SELECT * FROM stored.holdings
