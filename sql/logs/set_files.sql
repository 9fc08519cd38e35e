SET VARIABLE log_parquet_files = $files
