-- One row for each run and pair of scenarios with plans: the ships of one, priced under the other.
SELECT
    run_id,  -- The run.
    deployment,  -- The scenario whose ships are committed to.
    scenario,  -- The scenario that comes true.
    total_usd,  -- The cost with the best speeds and routing, USD a week; empty if those ships cannot run it.
    regret_usd,  -- The cost above the cheapest deployment under that scenario, USD a week.
    worst_regret_usd,  -- The deployment's highest regret, USD a week; empty if it cannot run every scenario.
    least_worst  -- Whether this is the deployment with the least worst regret.
FROM store.regret
ORDER BY run_id, rowid
