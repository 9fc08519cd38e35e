-- One row for each stage of a run.
SELECT
    run_id,  -- Number of the run.
    stage,  -- ingest, calibrate, cuts, solve or breakpoints.
    started_at,  -- Start, UTC.
    finished_at,  -- End, UTC.
    status  -- succeeded; partial (it ran to the end, but see notices); failed; or interrupted.
FROM store.run_stages
ORDER BY run_id, started_at
