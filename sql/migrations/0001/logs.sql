-- Each reading of a log file. Its rows are in an immutable Parquet file, and stay there when it is replaced.
CREATE TABLE log_versions (
    version_id BIGINT NOT NULL,
    file VARCHAR NOT NULL,
    sha256 VARCHAR NOT NULL,
    source_key VARCHAR NOT NULL,  -- The source entries that it was read with.
    arrival BIGINT NOT NULL,  -- Of two reports for one ship and time, the one that arrived later counts.
    parquet_file VARCHAR NOT NULL,
    read_at TIMESTAMP NOT NULL,
    rows_read BIGINT NOT NULL,
    status VARCHAR NOT NULL,
    notes VARCHAR
);

-- What logs/ held at the last ingest. `stamp` tells an untouched file without reading it.
CREATE TABLE log_folder (
    file VARCHAR NOT NULL,
    stamp VARCHAR NOT NULL,
    sha256 VARCHAR,
    status VARCHAR NOT NULL,
    notes VARCHAR
);

-- One row: a digest of all that the three tables below were built from.
CREATE TABLE passages_built_from (
    digest VARCHAR NOT NULL
);

CREATE TABLE passages (
    passage_id BIGINT NOT NULL,
    ship_type VARCHAR NOT NULL,
    origin VARCHAR,
    destination VARCHAR,
    speed_kn DOUBLE NOT NULL,
    fuel_t_per_day DOUBLE NOT NULL,
    departed_at TIMESTAMP,
    vessel VARCHAR,
    hours DOUBLE,
    draft_m DOUBLE,
    file VARCHAR,
    line BIGINT,
    sheet VARCHAR,
    last_reported_at TIMESTAMP,
    log_rows BIGINT
);

CREATE TABLE rejected_rows (
    file VARCHAR NOT NULL,
    sheet VARCHAR,
    line BIGINT NOT NULL,
    rule VARCHAR NOT NULL,
    reason VARCHAR NOT NULL,
    vessel VARCHAR,
    reported_at TIMESTAMP,
    hours DOUBLE,
    speed_kn DOUBLE,
    fuel_t_per_day DOUBLE
);

-- What became of each file's rows. `rule` is NULL for the rows that are used.
CREATE TABLE log_counts (
    file VARCHAR NOT NULL,
    rule VARCHAR,
    row_count BIGINT NOT NULL,
    first_line BIGINT,
    first_reason VARCHAR
);
