-- The uncertain inputs of the risk of introduction, the most telling first.
-- stage: risk introduction
SELECT * FROM stored.introduction_drivers
