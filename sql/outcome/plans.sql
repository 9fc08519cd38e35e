SELECT
    scenario, status, bunker_usd_per_t, ships, total_usd, lower_bound_usd,
    CASE WHEN lower_bound_usd > 0 THEN (total_usd - least(total_usd, lower_bound_usd)) / lower_bound_usd END AS gap_share
FROM scenarios
WHERE run_id = $run_id
ORDER BY bunker_usd_per_t, scenario
