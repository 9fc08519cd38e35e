-- Each ship's reports in order, cut into stretches that hold at most one passage each.
CREATE OR REPLACE TEMP TABLE walked_rows AS
WITH ships AS (
    SELECT vessel_id, bool_or(has_origins) AS has_origins, bool_or(has_destinations) AS has_destinations
    FROM ship_names
    GROUP BY vessel_id
),
reports AS (
    SELECT
        row_id, vessel_id, mention_id, moment, is_signposted, is_halt, speed, burn,
        -- Looking back over nothing but NULLs would take time in the square of the log's length.
        if(has_origins, origin_id, -1) AS origin_id,
        if(has_destinations, destination_id, -1) AS destination_id,
        period_hours AS hours,
        draft AS draft_m,
        coalesce(event_kind, 'noon')::ENUM ('noon', 'stop', 'port', 'departure', 'start', 'end', 'arrival') AS event,
        hash(known_type) AS type_key,
        rule IS NULL AS is_usable,
        -- Without its time of day, a report may be a full day after the one before, however few hours it covers.
        if(has_times, coalesce(period_hours, 24), greatest(period_hours, 24)) AS reach_hours,
        -- Reports of one date keep the order of the file or, if it has none, go longest first.
        if(direction <> 0, direction * line, -period_hours) AS place_in_date
    FROM judged_rows JOIN ships USING (vessel_id) LEFT JOIN dated_only USING (mention_id)
    WHERE is_report AND vessel_id IS NOT NULL AND moment IS NOT NULL AND row_fault IS NULL AND by_line IS NULL
),
marked AS (
    SELECT
        *,
        (row_number() OVER ship)::INTEGER AS place,
        epoch(moment - lag(moment) OVER ship) / 3600 - reach_hours AS silent_hours,
        coalesce(
            place = 1
            OR type_key <> lag(type_key) OVER ship
            OR event IN ('port', 'departure', 'start')
            OR lag(event) OVER ship IN ('end', 'arrival')
            -- Ports and events carry a passage over a halt, and over two lost noon reports.
            OR if(is_signposted, silent_hours > 54, silent_hours > 6 OR is_halt OR lag(is_halt) OVER ship)
            -- The last report of a passage may be the first to name its ports, or may name the next one's.
            OR (
                event NOT IN ('end', 'arrival')
                AND (
                    origin_id <> lag(origin_id IGNORE NULLS) OVER ship
                    OR destination_id <> lag(destination_id IGNORE NULLS) OVER ship
                )
            ),
            false
        ) AS is_first
    FROM reports
    WINDOW ship AS (PARTITION BY vessel_id ORDER BY moment, place_in_date)
)
SELECT
    row_id, mention_id, place, moment, event, is_halt, is_usable, hours, speed, burn, draft_m,
    nullif(origin_id, -1) AS origin_id,
    nullif(destination_id, -1) AS destination_id,
    -- The ship's id and the place of the first report, as one key.
    (vessel_id::BIGINT << 32) + last_value(if(is_first, place, NULL) IGNORE NULLS) OVER ship AS stretch
FROM marked
WINDOW ship AS (PARTITION BY vessel_id ORDER BY place ROWS UNBOUNDED PRECEDING);

CREATE OR REPLACE TEMP TABLE stretches AS
WITH own AS (
    SELECT
        stretch,
        stretch >> 32 AS vessel_id,
        -- A row in port may still carry the ports of the passage before.
        arg_min(origin_id, place + if(event = 'port', 1000000000, 0)) AS origin_id,
        arg_min(destination_id, place + if(event = 'port', 1000000000, 0)) AS destination_id,
        arg_min(event, place) AS first_event,
        arg_max(event, place) AS last_event,
        min(moment) AS first_at,
        max(moment) AS last_at,
        sum(hours) FILTER (is_usable) AS usable_hours,
        -- Weighted by distance, so that the slow reports which it is to find barely lower it.
        sum(speed * speed * hours) FILTER (is_usable) / sum(speed * hours) FILTER (is_usable) AS usual_speed,
        min(moment - to_seconds(if(hours BETWEEN 0 AND setting('max_report_hours'), round(3600 * hours), NULL))) FILTER (NOT is_halt) AS departed_at
    FROM walked_rows
    GROUP BY stretch
),
labelled AS (
    SELECT
        * REPLACE (
            coalesce(origin_id, if(follows_departure, lag(origin_id) OVER ship, NULL), if(precedes_arrival, lead(origin_id) OVER ship, NULL)) AS origin_id,
            coalesce(destination_id, if(follows_departure, lag(destination_id) OVER ship, NULL), if(precedes_arrival, lead(destination_id) OVER ship, NULL)) AS destination_id
        )
    FROM (
        SELECT
            *,
            first_event = 'start' AND lag(first_event) OVER ship = 'departure' AS follows_departure,
            last_event = 'end' AND lead(last_event) OVER ship = 'arrival' AS precedes_arrival,
            -- Between the end of one sea passage and the start of the next, unless so long that an event was lost.
            first_event <> 'start' AND last_event <> 'end' AND usable_hours < 24
                AND (lag(last_event) OVER ship = 'end' OR lead(first_event) OVER ship = 'start') AS is_port_approach,
            coalesce(departed_at, first_at) - lag(last_at) OVER ship > INTERVAL 5 DAYS AS follows_silence
        FROM own
        WINDOW ship AS (PARTITION BY vessel_id ORDER BY stretch)
    )
    WINDOW ship AS (PARTITION BY vessel_id ORDER BY stretch)
),
-- Where only destinations are given, the origin is the one before. After a long silence it is unknown, marked -1.
turned AS (
    SELECT
        *,
        CASE
            WHEN follows_silence THEN -1
            WHEN destination_id <> lag(destination_id IGNORE NULLS) OVER ship THEN lag(destination_id IGNORE NULLS) OVER ship
        END AS left_id
    FROM labelled
    WINDOW ship AS (PARTITION BY vessel_id ORDER BY stretch)
)
SELECT
    stretch, destination_id, usual_speed, departed_at,
    coalesce(is_port_approach, false) AS is_port_approach,
    coalesce(origin_id, if(destination_id IS NULL, NULL, nullif(last_value(left_id IGNORE NULLS) OVER ship, -1))) AS origin_id
FROM turned
WINDOW ship AS (PARTITION BY vessel_id ORDER BY stretch);
