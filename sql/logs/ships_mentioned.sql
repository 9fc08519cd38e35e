-- Each way in which a file names a ship and its type. It is signposted if ports or events tell its passages apart.
SELECT version_id, arrival, vessel, imo, ship_type, is_signposted, has_times
FROM (
    SELECT version_id, vessel, imo, ship_type, count(*) AS row_count,
        bool_or(coalesce(origin, destination) IS NOT NULL OR coalesce(event_kind, 'stop') NOT IN ('port', 'stop'))
            AS is_signposted,
        bool_or(epoch_us(moment) % 86400000000 <> 0) AS has_times
    FROM log_rows
    GROUP BY ALL
)
JOIN log_versions USING (version_id)
ORDER BY vessel IS NULL, row_count DESC, vessel, imo, ship_type, version_id
