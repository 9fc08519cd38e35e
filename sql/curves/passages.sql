-- A date in the future counts as none: it would push all other passages out of the window.
SELECT
    ship_type, origin, destination, speed_kn, fuel_t_per_day,
    CASE WHEN departed_at <= $now + INTERVAL 1 DAY THEN departed_at END AS departed_at
FROM passages
ORDER BY departed_at, file, line, passage_id
