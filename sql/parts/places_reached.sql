-- The table reached, by area and by province.
SELECT scenario, iteration, 'area' AS level, area AS place, infected_farms, index_farms FROM stored.reached
UNION ALL
SELECT scenario, iteration, 'province', province, sum(infected_farms)::INTEGER, sum(index_farms)::INTEGER
FROM stored.reached JOIN views.area_provinces USING (area) GROUP BY scenario, iteration, province
