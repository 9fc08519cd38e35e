SELECT table_name
FROM duckdb_tables()
SEMI JOIN (FROM duckdb_columns() WHERE column_name = 'run_id') USING (database_name, schema_name, table_name)
WHERE database_name = 'store'
