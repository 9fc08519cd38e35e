SELECT rule, count(*) AS row_count, arg_min(file || ', row ' || line || ': ' || reason, (file, line)) AS example
FROM rejected_rows
GROUP BY rule
ORDER BY row_count DESC, rule
