-- One row for each thing that a run says needs attention.
SELECT
    run_id,  -- Number of the run.
    stage,  -- The stage that says so.
    severity,  -- warning (exit status 0), error (1) or bad_input (2).
    message  -- What happened, and what to do.
FROM store.notices
ORDER BY run_id, rowid
