-- The areas whose province is known. It is empty unless boundaries.province is set, or areas has your own text column province.
-- stage: ingest
-- optional: areas AS SELECT '' AS area, '' AS province
-- column area: The area's code.
-- column province: Its province.
SELECT area, province::TEXT AS province FROM stored.areas WHERE typeof(province) = 'VARCHAR' AND province IS NOT NULL
