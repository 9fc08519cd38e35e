-- One row for each search for breakpoints.
SELECT
    run_id,  -- The run.
    from_usd_per_t,  -- The lowest price searched, USD a tonne.
    to_usd_per_t,  -- The highest price searched, USD a tonne.
    solves,  -- The number of prices at which a plan was proven.
    unproven_usd  -- The most that any deployment could save on the one named, at any price, USD a week.
FROM store.breakpoint_searches
ORDER BY run_id
