-- The totals of each simulated outbreak.
-- stage: simulate
-- column weight: What the outbreak counts for in a mean: 1 unless index cases are spread by area.
-- column index_farms: Farms infected on day 0.
-- column culls: Culls; a restocked farm can be culled again.
-- column vaccinations: Visits to vaccinate a farm; it can have several.
-- column vaccine_doses: Doses: one for each animal at each visit.
SELECT * FROM stored.iterations
