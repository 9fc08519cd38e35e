-- Log rows with ids in place of names, which keeps the sorts narrow.
CREATE OR REPLACE TEMP VIEW named_rows AS
SELECT
    log_rows.*,
    ships.mention_id, ships.vessel_id, ships.known_vessel, ships.known_type, ships.is_signposted, ships.has_times,
    ships.arrival,
    origins.port_id AS origin_id,
    destinations.port_id AS destination_id
FROM log_rows
JOIN ship_names AS ships
    ON ships.version_id = log_rows.version_id
    AND ships.vessel IS NOT DISTINCT FROM log_rows.vessel
    AND ships.imo IS NOT DISTINCT FROM log_rows.imo
    AND ships.ship_type IS NOT DISTINCT FROM log_rows.ship_type
LEFT JOIN port_names AS origins ON origins.mention = log_rows.origin
LEFT JOIN port_names AS destinations ON destinations.mention = log_rows.destination;

-- Ships of which a file gives dates but no times, so that one date can have several reports.
-- `direction` is 1 if the file is oldest first, -1 if it is newest first, and 0 if it is in no order.
CREATE OR REPLACE TEMP TABLE dated_only AS
SELECT mention_id, CASE WHEN trend BETWEEN 0.8 AND 2 THEN 1 WHEN trend < -0.8 THEN -1 ELSE 0 END AS direction
FROM (
    SELECT mention_id, corr(line, epoch(moment)) AS trend
    FROM named_rows
    WHERE is_report AND mention_id IN (SELECT mention_id FROM ship_names WHERE NOT has_times)
    GROUP BY mention_id
);
