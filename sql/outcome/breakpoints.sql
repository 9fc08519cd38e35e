SELECT service, bunker_usd_per_t, ships_below, ships_above
FROM breakpoints
WHERE run_id = $run_id
ORDER BY bunker_usd_per_t, service
