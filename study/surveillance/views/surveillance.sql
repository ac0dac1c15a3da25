-- Ways of choosing where to test, judged on fresh outbreaks.
-- stage: surveillance
SELECT * FROM stored.surveillance
