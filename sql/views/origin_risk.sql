-- What follows an index case in each area where one was. mean_farms is a lower bound where cut_short is above 0, and major_share where undecided is.
-- stage: simulate
-- column area: The area's code.
SELECT scenario, place AS area, * EXCLUDE (scenario, level, place, trials) FROM parts.place_origins WHERE level = 'area'
