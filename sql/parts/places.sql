-- Every area and province, with its farms.
-- column level: area or province.
-- column place: The area's code, or the province.
-- column name: The place's name.
-- column province: The province; NULL if it is not known.
-- column farms: The place's farms that have animals.
SELECT level, if(level = 'area', area, provinces.province) AS place,
    any_value(if(level = 'area', areas.name, provinces.province)) AS name, any_value(provinces.province) AS province,
    coalesce(sum(farms), 0)::BIGINT AS farms
FROM (SELECT area, name FROM stored.areas) AS areas
LEFT JOIN views.area_provinces AS provinces USING (area)
LEFT JOIN (SELECT area, count(*) AS farms FROM stored.farms WHERE animals > 0 GROUP BY area) USING (area),
    (SELECT 'area' AS level UNION ALL SELECT 'province')
WHERE place IS NOT NULL GROUP BY level, place
