-- Whether each outbreak died out, stayed small or became a major epidemic.
-- stage: simulate
-- column weight: What the outbreak counts for in a mean: 1 unless index cases are spread by area.
SELECT scenario, iteration, weight, kind, major_farms FROM parts.outbreaks
