-- The cells of each map whose density is above zero.
-- stage: map
SELECT * FROM stored.risk_grid
