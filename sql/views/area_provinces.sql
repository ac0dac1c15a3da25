-- The areas whose province is known. It is empty unless boundaries.province is set, or areas has your own column province.
-- stage: ingest
-- optional: areas AS SELECT '' AS area, '' AS province
-- column area: The area's code.
-- column province: The province, as text.
SELECT area, if(typeof(province) = 'DOUBLE', regexp_replace(province::TEXT, '\.0$', ''), province::TEXT) AS province
FROM stored.areas WHERE province IS NOT NULL
