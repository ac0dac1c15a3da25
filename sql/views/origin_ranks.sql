-- The areas and provinces where outbreaks started, ranked by major_share. Places that cannot be told apart share a rank.
-- stage: simulate
-- column low: The lower limit of the 95% interval of major_share.
-- column high: Its upper limit, with undecided outbreaks taken as major.
WITH estimates AS (
    SELECT *, major_share AS share, major_share_at_most AS at_most, major_share_se AS error
    FROM parts.place_origins AS origins JOIN parts.places AS places USING (level, place)
)
SELECT scenario, level, place, name, province, farms, outbreaks, major_share, major_share_se, mean_farms, rank, position, low, high,
    cut_short, undecided
FROM parts.ranked
ORDER BY scenario, level, position
