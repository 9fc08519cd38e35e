-- One row for each scenario of a run with plans, beside the scenario of that name in the run with plans before it.
WITH neighbours AS (
    SELECT run_id, lag(run_id) OVER (ORDER BY run_id) AS previous_run_id FROM store.good_runs
)
SELECT
    neighbours.run_id,  -- The run. What-ifs are left out.
    neighbours.previous_run_id,  -- The run before.
    later.scenario,  -- The scenario's name.
    later.status,  -- Its status.
    earlier.status AS previous_status,  -- Its status before; empty if the scenario is new.
    later.bunker_usd_per_t - earlier.bunker_usd_per_t AS bunker_change_usd_per_t,  -- Rise in the price, USD a tonne.
    later.total_usd,  -- The plan's cost, USD a week.
    later.total_usd - earlier.total_usd AS total_change_usd,  -- Rise in the cost, USD a week.
    later.ships,  -- Ships deployed.
    later.ships - earlier.ships AS ships_change,  -- Ships more than before.
    later.fuel_t - earlier.fuel_t AS fuel_change_t,  -- Rise in the fuel burnt, tonnes a week.
    later.co2_t - earlier.co2_t AS co2_change_t  -- Rise in CO2, tonnes a week.
FROM neighbours
JOIN store.scenarios AS later USING (run_id)
LEFT JOIN store.scenarios AS earlier ON earlier.run_id = previous_run_id AND earlier.scenario = later.scenario
WHERE previous_run_id IS NOT NULL
ORDER BY neighbours.run_id, later.position
