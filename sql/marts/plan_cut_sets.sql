-- One row for each run, scenario and cut set that it was solved with.
SELECT
    run_id,  -- The run.
    scenario,  -- The scenario's name.
    cut_set_id  -- The cut set.
FROM store.plan_cut_sets
