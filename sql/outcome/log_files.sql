-- What needs attention first, then the newest.
SELECT file, status, notes, rows_used, rows_rejected
FROM log_files
WHERE status <> 'replaced'
ORDER BY status <> 'unreadable', read_at DESC, file
