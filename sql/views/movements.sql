-- Shipments of animals, recorded or generated.
-- stage: network
SELECT * FROM stored.movements
