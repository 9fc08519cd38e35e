SELECT
    stage,
    max(run_id) AS run_id,
    arg_max(run_stages.status, run_id) AS status,
    max(run_stages.started_at) AS last_tried_at,
    max(run_stages.finished_at) FILTER (run_stages.status IN ('succeeded', 'partial')) AS last_worked_at
FROM run_stages
JOIN runs USING (run_id)
WHERE kind <> 'what-if' AND run_stages.status <> 'interrupted'
GROUP BY stage
ORDER BY list_position(['ingest', 'calibrate', 'cuts', 'solve', 'breakpoints'], stage)
