-- The last interrupted run of each kind, unless later runs have done its work.
SELECT run_id, kind, started_at
FROM runs AS stopped
WHERE status = 'interrupted'
    AND kind NOT IN ('what-if', 'breakpoints')
    AND NOT EXISTS (
        FROM runs AS later
        WHERE later.run_id > stopped.run_id
            AND later.status <> 'interrupted'
            AND (later.kind IN (stopped.kind, 'run') OR later.kind = 'solve' AND stopped.kind IN ('cuts', 'run'))
    )
QUALIFY run_id = max(run_id) OVER (PARTITION BY kind)
ORDER BY run_id
