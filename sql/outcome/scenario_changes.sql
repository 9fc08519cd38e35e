SELECT * FROM scenario_changes WHERE run_id = $run_id
