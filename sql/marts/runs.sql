-- One row for each run.
SELECT
    run_id,  -- Number of the run; a later run has a higher one.
    kind,  -- What ran: run (all stages), ingest, calibrate, cuts, solve, breakpoints or what-if.
    started_at,  -- Start, UTC.
    finished_at,  -- End, UTC; NULL if the run was killed.
    status,  -- succeeded; partial (it ran to the end, but see notices); failed; or interrupted.
    settings  -- The settings that the run used, as JSON.
FROM store.runs
ORDER BY run_id
