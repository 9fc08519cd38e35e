CREATE TABLE runs (
    run_id BIGINT NOT NULL,
    kind VARCHAR NOT NULL,
    started_at TIMESTAMP NOT NULL,
    finished_at TIMESTAMP,
    status VARCHAR NOT NULL,
    settings VARCHAR NOT NULL
);

CREATE TABLE run_inputs (
    run_id BIGINT NOT NULL,
    file VARCHAR NOT NULL,
    sha256 VARCHAR NOT NULL
);

CREATE TABLE notices (
    run_id BIGINT NOT NULL,
    stage VARCHAR NOT NULL,
    severity VARCHAR NOT NULL,
    message VARCHAR NOT NULL
);

CREATE TABLE run_stages (
    run_id BIGINT NOT NULL,
    stage VARCHAR NOT NULL,
    started_at TIMESTAMP NOT NULL,
    finished_at TIMESTAMP,
    status VARCHAR NOT NULL
);

CREATE TABLE store_format AS SELECT 0 AS version;
