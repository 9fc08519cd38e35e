-- For reports from files that give no hours: the time since the report before, and until the next.
CREATE OR REPLACE TEMP TABLE clocked_hours AS
SELECT row_id, since_last, least(since_last, until_next, 24) AS around
FROM (
    SELECT
        row_id,
        hours_given,
        epoch(moment - lag(moment) OVER ship) / 3600 AS since_last,
        epoch(lead(moment) OVER ship - moment) / 3600 AS until_next
    FROM named_rows ANTI JOIN replaced_rows USING (row_id)
    WHERE is_report AND moment IS NOT NULL AND row_fault IS NULL
        AND vessel_id IN (SELECT vessel_id FROM named_rows WHERE is_report AND NOT hours_given)
    WINDOW ship AS (PARTITION BY vessel_id ORDER BY moment, row_id)
)
WHERE NOT hours_given;
