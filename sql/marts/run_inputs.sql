-- One row for each file that a run read.
SELECT
    run_id,  -- Number of the run.
    file,  -- The file, within the workspace.
    sha256  -- SHA-256 of its contents at the time.
FROM store.run_inputs
ORDER BY run_id, file
