CREATE TABLE cut_sets (
    cut_set_id VARCHAR NOT NULL,
    fuel_a DOUBLE NOT NULL,
    fuel_b DOUBLE NOT NULL,
    min_speed_kn DOUBLE NOT NULL,
    max_speed_kn DOUBLE NOT NULL,
    error_t_per_nm DOUBLE NOT NULL,
    generated_at TIMESTAMP NOT NULL,
    slopes DOUBLE[] NOT NULL,
    intercepts DOUBLE[] NOT NULL
);

CREATE TABLE scenarios (
    run_id BIGINT NOT NULL,
    scenario VARCHAR NOT NULL,
    position INTEGER NOT NULL,
    bunker_usd_per_t DOUBLE NOT NULL,
    eca_usd_per_t DOUBLE,
    eua_usd_per_t DOUBLE NOT NULL,
    fueleu_usd_per_t DOUBLE NOT NULL,
    demand_scale DOUBLE NOT NULL,
    ship_cost_scale DOUBLE NOT NULL,
    closed VARCHAR,
    status VARCHAR NOT NULL,
    detail VARCHAR,
    total_usd DOUBLE,
    lower_bound_usd DOUBLE,
    gap_usd DOUBLE,
    tolerance_usd DOUBLE,
    bunker_usd DOUBLE,
    ship_usd DOUBLE,
    handling_usd DOUBLE,
    unserved_usd DOUBLE,
    carbon_usd DOUBLE,
    ets_usd DOUBLE,
    fueleu_usd DOUBLE,
    ships INTEGER,
    fuel_t DOUBLE,
    co2_t DOUBLE,
    carried_teu DOUBLE,
    unserved_teu DOUBLE,
    today_usd DOUBLE,
    saving_usd DOUBLE,
    bound_holds_over VARCHAR NOT NULL,
    routes INTEGER,
    all_routes_bound_usd DOUBLE,
    cuts INTEGER,
    method VARCHAR NOT NULL,
    solver VARCHAR,
    fallback_reason VARCHAR,
    seconds DOUBLE
);

CREATE TABLE obstacles (
    run_id BIGINT NOT NULL,
    scenario VARCHAR NOT NULL,
    conflict INTEGER NOT NULL,
    kind VARCHAR NOT NULL,
    subject VARCHAR NOT NULL,
    amount DOUBLE,
    message VARCHAR NOT NULL
);

CREATE TABLE plan_services (
    run_id BIGINT NOT NULL,
    scenario VARCHAR NOT NULL,
    service VARCHAR NOT NULL,
    ship_type VARCHAR NOT NULL,
    ships INTEGER NOT NULL,
    current_ships INTEGER,
    distance_nm DOUBLE NOT NULL,
    speed_kn DOUBLE NOT NULL,
    today_speed_kn DOUBLE,
    sea_hours DOUBLE NOT NULL,
    port_hours DOUBLE NOT NULL,
    slack_hours DOUBLE NOT NULL,
    fuel_t DOUBLE NOT NULL,
    co2_t DOUBLE NOT NULL,
    bunker_usd DOUBLE NOT NULL,
    carbon_usd DOUBLE NOT NULL,
    ship_usd DOUBLE NOT NULL,
    saving_usd DOUBLE,
    hour_worth_usd DOUBLE,
    cii_year INTEGER,
    cii_attained DOUBLE,
    cii_required DOUBLE,
    cii_rating VARCHAR
);

CREATE TABLE plan_legs (
    run_id BIGINT NOT NULL,
    scenario VARCHAR NOT NULL,
    service VARCHAR NOT NULL,
    call INTEGER NOT NULL,
    origin VARCHAR NOT NULL,
    destination VARCHAR NOT NULL,
    distance_nm DOUBLE NOT NULL,
    distance_source VARCHAR NOT NULL,
    speed_kn DOUBLE NOT NULL,
    speed_limit VARCHAR,
    eca_nm DOUBLE NOT NULL,
    eca_speed_kn DOUBLE,
    open_sea_speed_kn DOUBLE,
    sea_hours DOUBLE NOT NULL,
    fuel_t DOUBLE NOT NULL,
    auxiliary_fuel_t DOUBLE NOT NULL,
    port_fuel_t DOUBLE NOT NULL,
    co2_t DOUBLE NOT NULL,
    bunker_usd DOUBLE NOT NULL,
    carbon_usd DOUBLE NOT NULL,
    ets_share DOUBLE NOT NULL,
    load_teu DOUBLE NOT NULL,
    capacity_teu DOUBLE NOT NULL,
    teu_worth_usd DOUBLE,
    fuel_a DOUBLE NOT NULL,
    fuel_b DOUBLE NOT NULL,
    curve_source VARCHAR NOT NULL,
    calibration_id BIGINT,
    seen_min_kn DOUBLE,
    seen_max_kn DOUBLE,
    outside_seen_range BOOLEAN
);

CREATE TABLE plan_timetable (
    run_id BIGINT NOT NULL,
    scenario VARCHAR NOT NULL,
    service VARCHAR NOT NULL,
    call INTEGER NOT NULL,
    port VARCHAR NOT NULL,
    arrival_hours DOUBLE NOT NULL,
    departure_hours DOUBLE NOT NULL,
    port_hours DOUBLE NOT NULL,
    slack_hours DOUBLE NOT NULL,
    moves_teu DOUBLE NOT NULL
);

CREATE TABLE plan_flows (
    run_id BIGINT NOT NULL,
    scenario VARCHAR NOT NULL,
    route VARCHAR NOT NULL,
    origin VARCHAR NOT NULL,
    destination VARCHAR NOT NULL,
    teu DOUBLE NOT NULL
);

CREATE TABLE plan_routes (
    run_id BIGINT NOT NULL,
    scenario VARCHAR NOT NULL,
    route VARCHAR NOT NULL,
    segment INTEGER NOT NULL,
    service VARCHAR NOT NULL,
    from_call INTEGER NOT NULL,
    to_call INTEGER NOT NULL
);

CREATE TABLE plan_unserved (
    run_id BIGINT NOT NULL,
    scenario VARCHAR NOT NULL,
    origin VARCHAR NOT NULL,
    destination VARCHAR NOT NULL,
    teu DOUBLE NOT NULL,
    unserved_usd DOUBLE NOT NULL
);

CREATE TABLE plan_cut_sets (
    run_id BIGINT NOT NULL,
    scenario VARCHAR NOT NULL,
    cut_set_id VARCHAR NOT NULL
);

CREATE TABLE plan_ports (
    run_id BIGINT NOT NULL,
    port VARCHAR NOT NULL,
    name VARCHAR,
    longitude DOUBLE,
    latitude DOUBLE
);

CREATE TABLE regret (
    run_id BIGINT NOT NULL,
    deployment VARCHAR NOT NULL,
    scenario VARCHAR NOT NULL,
    total_usd DOUBLE,
    regret_usd DOUBLE,
    worst_regret_usd DOUBLE,
    least_worst BOOLEAN NOT NULL
);

CREATE TABLE breakpoints (
    run_id BIGINT NOT NULL,
    bunker_usd_per_t DOUBLE NOT NULL,
    service VARCHAR NOT NULL,
    ships_below INTEGER NOT NULL,
    ships_above INTEGER NOT NULL
);

CREATE TABLE breakpoint_searches (
    run_id BIGINT NOT NULL,
    from_usd_per_t DOUBLE NOT NULL,
    to_usd_per_t DOUBLE NOT NULL,
    solves INTEGER NOT NULL,
    unproven_usd DOUBLE NOT NULL
);

-- A what-if answers one question, and does not replace the night's plans.
CREATE VIEW good_runs AS
SELECT run_id
FROM runs
WHERE kind <> 'what-if' AND run_id IN (SELECT run_id FROM scenarios WHERE total_usd IS NOT NULL);

CREATE VIEW latest_good_run AS
SELECT max(run_id) AS run_id FROM good_runs;
