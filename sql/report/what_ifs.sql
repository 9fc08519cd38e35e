SELECT scenarios.*
FROM scenarios
JOIN runs USING (run_id)
WHERE kind = 'what-if'
ORDER BY run_id DESC
LIMIT 10
