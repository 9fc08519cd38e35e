-- One row for each version of a log file that was read, and for each file in logs/ that was not.
SELECT
    file,  -- The file, under logs/.
    status,  -- `in_use`, `removed` (gone from logs/, still in use), `replaced`, `withdrawn`, `copy`, `unreadable`, `being_written` or `not_a_log`.
    rows_read,  -- Rows below the header that are not blank.
    rows_used,  -- Those that are part of a passage; NULL unless the version is in use.
    rows_rejected,  -- Those in `rejected_rows`; NULL unless the version is in use.
    notes,  -- Why the file was not read, or what was assumed in reading it.
    read_at,  -- When it was read, UTC.
    sha256,  -- Digest of its bytes.
    parquet_file  -- Where its rows are on record, under store/logs/.
FROM (
    SELECT
        versions.*,
        CASE WHEN status IN ('in_use', 'removed') THEN coalesce(used, 0)::BIGINT END AS rows_used,
        CASE WHEN status IN ('in_use', 'removed') THEN coalesce(rejected, 0)::BIGINT END AS rows_rejected
    FROM store.log_versions AS versions
    LEFT JOIN (
        SELECT file, sum(row_count) FILTER (rule IS NULL) AS used, sum(row_count) FILTER (rule IS NOT NULL) AS rejected
        FROM store.log_counts
        GROUP BY file
    ) USING (file)
    UNION ALL BY NAME
    SELECT file, status, notes, sha256
    FROM store.log_folder
    WHERE status <> 'in_use' AND (file, status) NOT IN (SELECT (file, status) FROM store.log_versions)
)
ORDER BY file, version_id
