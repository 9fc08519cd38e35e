SELECT * FROM log_versions ORDER BY version_id
