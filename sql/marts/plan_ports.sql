-- One row for each run that solved and each port of its network.
SELECT
    run_id,  -- The run.
    port,  -- The port's code.
    name,  -- Its name.
    longitude,  -- Degrees east, where the table ports gives it.
    latitude  -- Degrees north, where the table ports gives it.
FROM store.plan_ports
