-- One row for each run, scenario and pair of ports whose cargo is not all carried.
SELECT
    run_id,  -- The run.
    scenario,  -- The scenario's name.
    origin,  -- The port of origin.
    destination,  -- The port of destination.
    teu,  -- Cargo left behind, TEU a week.
    unserved_usd  -- Its price, USD a week.
FROM store.plan_unserved
