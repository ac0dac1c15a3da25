-- The farms that a register starts in a state other than susceptible.
-- stage: population
SELECT * FROM stored.initial_states
