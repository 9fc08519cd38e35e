SELECT * FROM log_folder
