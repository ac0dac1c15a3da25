-- The yearly risk of introduction by the pathways that have data.
-- stage: risk introduction
SELECT * FROM stored.introduction_risk
