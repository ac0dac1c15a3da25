-- The areas in which each outbreak infected farms.
-- stage: simulate
-- column iteration: The iteration, from 1.
-- column area: The area's code.
-- column infected_farms: Distinct farms infected in the area, index cases included.
-- column index_farms: Those infected on day 0.
SELECT * FROM stored.reached
