CREATE OR REPLACE TEMP VIEW log_rows AS
FROM read_parquet(getvariable('log_parquet_files'), hive_partitioning = false);

CREATE OR REPLACE TEMP MACRO setting(name) AS struct_extract(getvariable('plausibility'), name);

CREATE OR REPLACE TEMP TABLE ship_names (
    version_id BIGINT,
    arrival BIGINT,
    vessel VARCHAR,
    imo VARCHAR,
    ship_type VARCHAR,
    is_signposted BOOLEAN,
    has_times BOOLEAN,
    has_origins BOOLEAN,
    has_destinations BOOLEAN,
    mention_id INTEGER,
    vessel_id INTEGER,
    known_vessel VARCHAR,
    known_type VARCHAR
);

CREATE OR REPLACE TEMP TABLE port_names (mention VARCHAR, port_id INTEGER, port VARCHAR);
