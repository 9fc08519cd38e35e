SELECT
    coalesce(sum(rows_used), 0)::BIGINT AS rows_used,
    coalesce(sum(rows_rejected), 0)::BIGINT AS rows_rejected,
    (SELECT count(*) FROM passages) AS passages
FROM log_files
