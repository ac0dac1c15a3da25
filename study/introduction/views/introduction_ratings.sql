-- The pathways that have ratings, which are not probabilities.
-- stage: risk introduction
SELECT * FROM stored.introduction_ratings
