-- A sum, unlike an exclusive or, tells two equal passages from none.
SELECT
    count(*) AS passages,
    sum(hash(concat_ws(
        '|', ship_type, coalesce(origin, ''), coalesce(destination, ''), speed_kn, fuel_t_per_day, departed_at,
        departed_at <= $now + INTERVAL 1 DAY
    ))::HUGEINT) AS digest
FROM passages
