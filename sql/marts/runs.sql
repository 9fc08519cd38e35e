-- One row for each run.
SELECT
    run_id,  -- Number of the run; a later run has a higher one.
    kind,  -- The command or flow that ran.
    started_at,  -- Start, UTC.
    finished_at,  -- End, UTC.
    status,  -- How the run ended.
    settings  -- The settings that the run used, as JSON.
FROM store.runs
ORDER BY run_id
