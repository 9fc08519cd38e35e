-- The ports of these ship types' passages, the busiest first.
SELECT port
FROM (SELECT unnest([origin, destination]) AS port FROM passages WHERE list_contains($ship_types, ship_type))
WHERE port IS NOT NULL
GROUP BY port
ORDER BY count(*) DESC, port
