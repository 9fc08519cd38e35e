-- Log rows with ids in place of names, which keeps the sorts narrow.
CREATE OR REPLACE TEMP VIEW named_rows AS
SELECT
    log_rows.*,
    ships.mention_id, ships.vessel_id, ships.known_vessel, ships.known_type, ships.is_signposted, ships.arrival,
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
CREATE OR REPLACE TEMP TABLE dated_only AS
SELECT mention_id FROM named_rows GROUP BY mention_id HAVING bool_and(moment::TIME = TIME '00:00');
