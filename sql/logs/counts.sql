SELECT file, rule, sum(row_count)::BIGINT AS row_count, min(first_line) AS first_line, min(first_reason) AS first_reason
FROM log_counts
GROUP BY file, rule
ORDER BY file, row_count DESC, rule
