-- One row for each line of a cut set: tonnes a nautical mile are at least slope / speed + intercept.
SELECT
    cut_set_id,  -- The cut set.
    generate_subscripts(slopes, 1)::INTEGER AS cut,  -- The line, from 1 at the highest speed.
    unnest(slopes) AS slope,  -- Tonnes an hour.
    unnest(intercepts) AS intercept  -- Tonnes a nautical mile.
FROM store.cut_sets
