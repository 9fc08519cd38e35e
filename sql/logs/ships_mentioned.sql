-- Each way in which a file names a ship and its type. It is signposted if ports or events tell its passages apart.
SELECT version_id, arrival, vessel, imo, ship_type, is_signposted, has_times, has_origins, has_destinations
FROM (
    SELECT version_id, vessel, imo, ship_type, count(*) AS row_count,
        count(origin) > 0 AS has_origins,
        count(destination) > 0 AS has_destinations,
        has_origins OR has_destinations OR bool_or(coalesce(event_kind, 'stop') NOT IN ('port', 'stop')) AS is_signposted,
        bool_or(epoch_us(moment) % 86400000000 <> 0) AS has_times
    FROM log_rows
    GROUP BY version_id, vessel, imo, ship_type
)
JOIN log_versions USING (version_id)
ORDER BY vessel IS NULL, row_count DESC, vessel, imo, ship_type, version_id
