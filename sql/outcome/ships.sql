SELECT service, scenario, plan_services.ships
FROM plan_services
JOIN scenarios USING (run_id, scenario)
WHERE run_id = $run_id
ORDER BY service, scenarios.position
