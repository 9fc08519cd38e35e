SELECT * FROM service_changes WHERE run_id = $run_id ORDER BY ships = previous_ships, scenario, service
