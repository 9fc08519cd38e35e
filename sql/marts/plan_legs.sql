-- One row for each run, scenario and leg.
SELECT
    run_id,  -- The run.
    scenario,  -- The scenario's name.
    service,  -- The service.
    call,  -- The call that the leg starts from.
    origin,  -- The port that it starts from.
    destination,  -- The port that it ends at.
    distance_nm,  -- Nautical miles.
    distance_source,  -- given, estimated (by searoute) or rerouted (round a closed passage).
    speed_kn,  -- Speed, knots; the mean, where part of the leg is in an emission control area.
    speed_limit,  -- min, max or fixed, where the leg or a part of it sails at that limit.
    eca_nm,  -- Nautical miles in an emission control area.
    eca_speed_kn,  -- Speed on those miles, knots.
    open_sea_speed_kn,  -- Speed on the other miles, knots.
    sea_hours,  -- Hours at sea.
    fuel_t,  -- Main engine fuel, tonnes a week.
    auxiliary_fuel_t,  -- Auxiliary fuel at sea, tonnes a week.
    port_fuel_t,  -- Fuel during the stay at the origin, tonnes a week.
    co2_t,  -- CO2 from all three, tonnes a week.
    bunker_usd,  -- The price of all three, USD a week.
    carbon_usd,  -- EU ETS and FuelEU on all three, USD a week.
    ets_share,  -- The share of the emissions at sea that the EU ETS and FuelEU cover, 0 to 1.
    load_teu,  -- Cargo on board, TEU.
    capacity_teu,  -- The ship's capacity, TEU.
    teu_worth_usd,  -- What one more TEU of capacity would save, USD a week; 0 unless the leg is full.
    fuel_a,  -- a of the curve: a × speed^b tonnes a day.
    fuel_b,  -- b of the curve.
    curve_source,  -- pinned, leg, last_accepted, ship_type_scaled, ship_type or design_point.
    calibration_id,  -- The calibration that the curve comes from.
    seen_min_kn,  -- The lowest speed behind a fitted curve, knots.
    seen_max_kn,  -- The highest speed behind a fitted curve, knots.
    outside_seen_range  -- Whether the planned speed lies outside them, so that the fuel is extrapolated.
FROM store.plan_legs
