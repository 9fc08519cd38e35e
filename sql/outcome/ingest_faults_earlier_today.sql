SELECT DISTINCT message
FROM notices
JOIN runs USING (run_id)
WHERE kind = 'ingest'
    AND run_id < $run_id
    AND started_at::DATE = (SELECT started_at::DATE FROM runs WHERE run_id = $run_id)
