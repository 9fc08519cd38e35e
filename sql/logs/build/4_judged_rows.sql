-- Each row's hours, speed and burn, and the first rule that it breaks by itself.
CREATE OR REPLACE TEMP VIEW judged_rows AS
WITH timed AS NOT MATERIALIZED (
    SELECT
        named_rows.*, replaced_rows.by_version_id, replaced_rows.by_line,
        CASE
            WHEN hours_given THEN hours
            WHEN distance_nm > 0 AND speed_kn > 0 THEN distance_nm / speed_kn
            -- A sample of speed and rate stands for the time around it; an amount covers the time since the last.
            WHEN distance_nm IS NULL AND fuel_t IS NULL THEN around
            ELSE since_last
        END AS period_hours
    FROM named_rows
    LEFT JOIN replaced_rows USING (row_id)
    LEFT JOIN clocked_hours USING (row_id)
),
measured AS NOT MATERIALIZED (
    SELECT
        *,
        coalesce(distance_nm / nullif(period_hours, 0), speed_kn) AS speed,
        coalesce(24 * fuel_t / nullif(period_hours, 0), fuel_t_per_day) AS burn,
        coalesce(fuel_t, fuel_t_per_day * period_hours / 24) / nullif(total_fuel_t, 0) AS main_engine_share,
        if(draft_m > 0 AND draft_m < 40, draft_m, NULL) AS draft,
        speed_kn * period_hours AS expected_nm,
        abs(distance_nm - expected_nm) > greatest(1, setting('distance_tolerance') * greatest(distance_nm, expected_nm))
            AS distance_disagrees,
        is_report AND (event_kind IN ('port', 'departure') OR period_hours = 0 OR speed = 0) AS is_in_port,
        (is_report AND event_kind IN ('start', 'stop')) OR speed < setting('min_speed_kn') AS is_manoeuvring
    FROM timed
)
SELECT
    *,
    -- The ship was not at sea for all of the period.
    coalesce(is_in_port OR is_manoeuvring OR (distance_disagrees AND distance_nm < expected_nm), false) AS is_halt,
    CASE
        WHEN row_fault IS NOT NULL THEN 'not_data'
        WHEN by_line IS NOT NULL THEN 'replaced'
        WHEN cell_fault IS NOT NULL THEN 'unreadable_value'
        WHEN is_report AND (vessel_id IS NULL OR moment IS NULL) THEN 'missing_value'
        WHEN known_type IS NULL THEN 'no_ship_type'
        WHEN least(period_hours, distance_nm, speed_kn, fuel_t, fuel_t_per_day, total_fuel_t) < 0 THEN 'negative_value'
        WHEN is_in_port THEN 'in_port'
        WHEN is_manoeuvring THEN 'manoeuvring'
        WHEN speed IS NULL OR burn IS NULL OR (is_report AND period_hours IS NULL) THEN 'missing_value'
        WHEN period_hours > if(is_report, setting('max_report_hours'), 10000) THEN 'impossible_hours'
        WHEN speed > setting('max_speed_kn') THEN 'impossible_speed'
        WHEN distance_disagrees THEN 'distance_mismatch'
        WHEN burn NOT BETWEEN setting('min_fuel_t_per_day') AND setting('max_fuel_t_per_day') THEN 'impossible_burn'
        -- The margin is for figures that were rounded apart.
        WHEN main_engine_share NOT BETWEEN setting('min_main_engine_share') AND 1.01 THEN 'main_engine_share'
        WHEN least(wind_bft, 12) > setting('max_wind_bft') AND wind_bft IS NOT NULL THEN 'heavy_weather'
    END AS rule
FROM measured;
