-- Usable reports, beside the stretch that they are in.
CREATE OR REPLACE TEMP VIEW stretch_rows AS
SELECT
    walked_rows.* EXCLUDE (origin_id, destination_id),
    usual_speed,
    is_port_approach,
    speed < setting('min_share_of_passage_speed') * usual_speed AS is_slow
FROM walked_rows JOIN stretches USING (stretch)
WHERE is_usable;

-- Distance and fuel are summed over the same reports, so a day of 23 or 25 hours counts for what it is.
CREATE OR REPLACE TEMP TABLE rolled_up AS
SELECT
    stretch,
    arg_min(row_id, place) AS passage_id,
    arg_min(mention_id, place) AS mention_id,
    -- Rounded, since sums taken in another order differ in their last digits and would pass for new data.
    round(sum(speed * hours) / sum(hours), 8) AS speed_kn,
    round(sum(burn * hours) / sum(hours), 8) AS fuel_t_per_day,
    round(sum(hours), 8) AS total_hours,
    round(sum(draft_m * hours) / sum(hours) FILTER (draft_m IS NOT NULL), 8) AS draft_m,
    max(moment) AS last_reported_at,
    count(*) AS log_rows,
    total_hours < setting('min_passage_hours') AS is_short
FROM stretch_rows
WHERE NOT is_port_approach AND NOT is_slow
GROUP BY stretch;

INSERT INTO passages BY NAME
WITH found AS NOT MATERIALIZED (
    SELECT
        passage_id, mention_id, origin_id, destination_id, speed_kn, fuel_t_per_day, total_hours AS hours, draft_m,
        departed_at, last_reported_at, log_rows, sheet, line
    FROM (SELECT row_id AS passage_id, sheet, line FROM log_rows)
    JOIN rolled_up USING (passage_id)
    JOIN stretches USING (stretch)
    WHERE NOT is_short
    UNION ALL BY NAME
    SELECT
        row_id AS passage_id, mention_id, origin_id, destination_id, speed AS speed_kn, burn AS fuel_t_per_day,
        period_hours AS hours, draft AS draft_m, moment AS departed_at, 1 AS log_rows, sheet, line
    FROM judged_rows
    WHERE NOT is_report AND rule IS NULL
),
ports AS (SELECT DISTINCT port_id, port FROM port_names)
SELECT
    found.* EXCLUDE (mention_id, origin_id, destination_id),
    known_type AS ship_type, known_vessel AS vessel, origins.port AS origin, destinations.port AS destination, file
FROM found
LEFT JOIN (ship_names JOIN log_versions USING (version_id)) USING (mention_id)
LEFT JOIN ports AS origins ON origins.port_id = origin_id
LEFT JOIN ports AS destinations ON destinations.port_id = destination_id;

-- Reports that are sound by themselves, but not as part of their passage.
CREATE OR REPLACE TEMP TABLE left_out_rows AS
SELECT
    row_id, usual_speed, total_hours, is_port_approach,
    if(is_port_approach OR is_slow, 'manoeuvring', 'short_passage') AS late_rule
FROM stretch_rows LEFT JOIN rolled_up USING (stretch)
WHERE is_port_approach OR is_slow OR is_short;
