-- One row for each run, scenario and container route that is used.
SELECT
    run_id,  -- The run.
    scenario,  -- The scenario's name.
    route,  -- The route. A generated one is named after its segments.
    origin,  -- The port where the cargo is loaded.
    destination,  -- The port where it is delivered.
    teu  -- Cargo, TEU a week.
FROM store.plan_flows
