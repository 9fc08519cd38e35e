SELECT ship_type, count(*) AS passages FROM passages GROUP BY ship_type ORDER BY ship_type
