-- Neither table has a run_id: calibrations outlive the runs that made them, since later plans fall back on them.
CREATE TABLE calibrations (
    calibration_id BIGINT NOT NULL,
    first_run_id BIGINT NOT NULL,
    calibrated_at TIMESTAMP NOT NULL,
    checked_at TIMESTAMP NOT NULL,
    fingerprint VARCHAR NOT NULL,
    held_back BOOLEAN NOT NULL
);

CREATE TABLE fits (
    calibration_id BIGINT NOT NULL,
    ship_type VARCHAR NOT NULL,
    origin VARCHAR,
    destination VARCHAR,
    n BIGINT NOT NULL,
    a DOUBLE,
    b DOUBLE,
    r2 DOUBLE,
    adj_r2 DOUBLE,
    p_b_eq_1 DOUBLE,
    p_b_eq_3 DOUBLE,
    normality_p DOUBLE,
    status VARCHAR NOT NULL,
    reasons VARCHAR,
    ln_a_std_error DOUBLE,
    b_std_error DOUBLE,
    residual_std DOUBLE,
    min_speed_kn DOUBLE NOT NULL,
    max_speed_kn DOUBLE NOT NULL,
    typical_speed_kn DOUBLE NOT NULL,
    typical_fuel_t_per_day DOUBLE NOT NULL,
    first_departed_at TIMESTAMP,
    last_departed_at TIMESTAMP,
    scaled_a DOUBLE,
    scaled_b DOUBLE,
    scaled_reasons VARCHAR,
    predicted_passages BIGINT NOT NULL,
    prediction_error_share DOUBLE,
    cube_law_error_share DOUBLE,
    scaled_error_share DOUBLE,
    fuel_change_share DOUBLE,
    b_change DOUBLE
);
