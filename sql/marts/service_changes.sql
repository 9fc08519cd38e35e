-- One row for each scenario and service whose ships, or mean speed by 0.1 knots, differ from the run with plans before.
WITH neighbours AS (
    SELECT run_id, lag(run_id) OVER (ORDER BY run_id) AS previous_run_id FROM store.good_runs
),
compared AS (
    SELECT neighbours.*, later.scenario
    FROM neighbours
    JOIN store.scenarios AS later USING (run_id)
    JOIN store.scenarios AS earlier ON earlier.run_id = previous_run_id AND earlier.scenario = later.scenario
    WHERE later.total_usd IS NOT NULL AND earlier.total_usd IS NOT NULL
),
later AS (
    SELECT compared.*, service, ships, speed_kn FROM compared JOIN store.plan_services USING (run_id, scenario)
),
earlier AS (
    SELECT compared.*, service, ships, speed_kn
    FROM compared
    JOIN store.plan_services AS plan ON plan.run_id = previous_run_id AND plan.scenario = compared.scenario
)
SELECT
    run_id,  -- The run. What-ifs are left out.
    previous_run_id,  -- The run before.
    scenario,  -- The scenario's name.
    service,  -- The service.
    later.ships,  -- Its ships; empty if the service is gone.
    earlier.ships AS previous_ships,  -- Its ships before; empty if the service is new.
    later.speed_kn,  -- Its mean speed, knots.
    earlier.speed_kn AS previous_speed_kn  -- Its mean speed before, knots.
FROM later
FULL JOIN earlier USING (run_id, previous_run_id, scenario, service)
WHERE later.ships IS DISTINCT FROM earlier.ships OR abs(later.speed_kn - earlier.speed_kn) >= 0.1
ORDER BY run_id, scenario, service
