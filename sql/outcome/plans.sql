SELECT
    scenario, status, bunker_usd_per_t, ships, total_usd, lower_bound_usd, saving_usd, unserved_teu,
    CASE WHEN lower_bound_usd > 0 THEN abs(gap_usd) / lower_bound_usd END AS gap_share
FROM scenarios
WHERE run_id = $run_id
ORDER BY position
