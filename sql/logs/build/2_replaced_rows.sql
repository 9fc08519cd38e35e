-- Rows that a later row stands in for. The file that arrived last wins, and within a file the last line.
CREATE OR REPLACE TEMP TABLE replaced_rows AS
WITH timed AS NOT MATERIALIZED (
    FROM named_rows WHERE moment IS NOT NULL AND row_fault IS NULL
),
clashes AS (
    SELECT vessel_id, moment FROM timed WHERE vessel_id IS NOT NULL GROUP BY ALL HAVING count(*) > 1
),
rivals AS (
    SELECT
        row_id, version_id, line, arrival, is_report, moment, vessel_id,
        -- A ship can start two passages on one date.
        CASE WHEN NOT is_report AND moment::TIME = TIME '00:00' THEN (origin_id, destination_id)::VARCHAR END AS subject,
        -- Parts of one date differ in their hours, and a date has room for only one full day.
        CASE WHEN is_report AND NOT has_times THEN least(coalesce(hours, distance_nm / 20), 22) END AS part,
    FROM timed SEMI JOIN clashes USING (vessel_id, moment)
    UNION ALL BY NAME
    -- With no ship named, only another file's row that is equal in everything is the same voyage.
    SELECT
        row_id, version_id, line, arrival, is_report, moment,
        (known_type, origin_id, destination_id, speed_kn, fuel_t_per_day, hours, distance_nm, fuel_t)::VARCHAR AS subject,
        row_id AS part
    FROM timed WHERE vessel_id IS NULL AND NOT is_report
),
ranked AS (
    SELECT
        row_id,
        (version_id, line) AS own,
        first_value((version_id, line)) OVER (PARTITION BY vessel_id, moment, is_report, subject ORDER BY arrival DESC, row_id DESC) AS in_last_file,
        first_value((version_id, line)) OVER (PARTITION BY vessel_id, moment, is_report, subject, part, version_id ORDER BY row_id DESC) AS in_own_file,
        max(row_id) OVER (PARTITION BY vessel_id, moment, is_report, subject, part, version_id) AS last_in_own_file,
        version_id
    FROM rivals
),
losers AS (
    SELECT row_id, if(in_last_file[1] <> version_id, in_last_file, in_own_file) AS winner
    FROM ranked
    WHERE in_last_file[1] <> version_id OR last_in_own_file <> row_id
)
SELECT row_id, winner[1] AS by_version_id, winner[2] AS by_line FROM losers;
