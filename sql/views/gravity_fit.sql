-- The gravity model fitted to the certificates.
-- stage: network
SELECT * FROM stored.gravity_fit
