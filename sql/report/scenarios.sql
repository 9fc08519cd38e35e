FROM latest_scenarios ORDER BY position
