DELETE FROM notices WHERE run_id = $run_id
