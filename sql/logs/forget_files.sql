DELETE FROM log_versions;
DELETE FROM log_folder;
