SELECT max(run_id) FROM latest_scenarios
