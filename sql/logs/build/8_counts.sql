-- The rows used are counted for themselves, not as what is left over, so that a lost row would show.
INSERT INTO log_counts BY NAME
SELECT file, count(*) AS row_count
FROM (SELECT mention_id FROM walked_rows ANTI JOIN left_out_rows USING (row_id) WHERE is_usable)
JOIN ship_names USING (mention_id)
JOIN log_versions USING (version_id)
GROUP BY file
UNION ALL BY NAME
SELECT file, count(*) AS row_count FROM passages WHERE last_reported_at IS NULL GROUP BY file
UNION ALL BY NAME
SELECT file, rule, count(*) AS row_count, min(line) AS first_line, arg_min(reason, line) AS first_reason
FROM rejected_rows
GROUP BY file, rule;
