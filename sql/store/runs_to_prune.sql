-- However old, the latest run of each kind and outcome stays, and so do the plans that the latest_ tables show.
SELECT run_id
FROM runs
WHERE started_at < $before
    AND run_id NOT IN (SELECT max(run_id) FROM runs GROUP BY kind, status)
    AND NOT EXISTS (FROM latest_good_run WHERE latest_good_run.run_id = runs.run_id)
