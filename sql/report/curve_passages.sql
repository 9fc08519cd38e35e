-- The passages behind each fit. Of more than $most, always the same sample.
WITH behind AS (
    SELECT curves.ship_type, curves.origin, curves.destination, first_departed_at, passage_id, departed_at, speed_kn, fuel_t_per_day
    FROM curves JOIN passages USING (ship_type, origin, destination)
    UNION ALL
    SELECT curves.ship_type, NULL, NULL, first_departed_at, passage_id, departed_at, speed_kn, fuel_t_per_day
    FROM curves JOIN passages USING (ship_type)
    WHERE curves.origin IS NULL
)
SELECT
    ship_type, origin, destination,
    count(*) AS passages,
    min_by([speed_kn, fuel_t_per_day], hash(passage_id), $most) AS points
FROM behind
WHERE coalesce(departed_at >= first_departed_at, true)
GROUP BY ship_type, origin, destination
