-- One row for each run, scenario and segment of a container route that is used.
SELECT
    run_id,  -- The run.
    scenario,  -- The scenario's name.
    route,  -- The route.
    segment,  -- The segment, from 1.
    service,  -- The service that it rides.
    from_call,  -- The call where the cargo boards.
    to_call  -- The call where it leaves, which may be round the loop's end.
FROM store.plan_routes
