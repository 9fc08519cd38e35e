-- One row for each run, scenario and call: the pro forma timetable.
SELECT
    run_id,  -- The run.
    scenario,  -- The scenario's name.
    service,  -- The service.
    call,  -- The call, from 1.
    port,  -- Its port.
    arrival_hours,  -- Arrival, in hours after the arrival at call 1.
    departure_hours,  -- Departure, after the port time and the slack, in hours after the arrival at call 1.
    port_hours,  -- Hours of pilotage and handling.
    slack_hours,  -- Hours of buffer and waiting.
    moves_teu  -- TEU loaded and discharged.
FROM store.plan_timetable
