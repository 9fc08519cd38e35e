-- One row for each fit of the latest calibration: a ship type on a directed leg, or pooled over all its passages.
SELECT
    calibration_id,  -- Number of the calibration.
    ship_type,  -- Ship type.
    origin,  -- Port that the leg starts from; NULL for a ship type's pooled fit.
    destination,  -- Port that the leg leads to; NULL for a ship type's pooled fit.
    n,  -- Passages fitted.
    a,  -- The main engine burns a · v^b tonnes a day at v knots. NULL where the passages leave it open.
    b,  -- Exponent of the curve.
    r2,  -- R² of the regression of ln fuel on ln speed.
    adj_r2,  -- Adjusted R².
    p_b_eq_1,  -- p-value of the t-test that b = 1.
    p_b_eq_3,  -- p-value of the t-test that b = 3, the cube law.
    normality_p,  -- p-value of the Anderson-Darling test of the residuals; NULL below 5 passages and for an exact fit.
    status,  -- `passed`, `warning` (used all the same) or `failed` (never used).
    reasons,  -- Why the fit warns or fails; NULL where it passed.
    ln_a_std_error,  -- Standard error of ln a in the unweighted regression.
    b_std_error,  -- Standard error of b.
    residual_std,  -- Standard deviation of the residuals of ln fuel: 0.05 is about 5%.
    min_speed_kn,  -- Lowest speed among the passages, knots.
    max_speed_kn,  -- Highest speed among the passages, knots.
    typical_speed_kn,  -- Geometric mean of the speeds, weighted as the level is, knots.
    typical_fuel_t_per_day,  -- The same mean of the burns, through which the curve goes, tonnes a day.
    first_departed_at,  -- Departure of the oldest dated passage fitted, UTC.
    last_departed_at,  -- Departure of the newest dated passage fitted, UTC.
    scaled_a,  -- `a` of the fallback with the ship type's exponent and this leg's level; NULL where there is none.
    scaled_b,  -- `b` of that fallback.
    scaled_reasons,  -- Why the leg has no such fallback.
    predicted_passages,  -- Passages that had at least 5 earlier ones to be predicted from.
    prediction_error_share,  -- Mean absolute error of those predictions, as a share of the burn: 0.1 is 10%.
    cube_law_error_share,  -- The same for the cube law, with its level from the same earlier passages.
    scaled_error_share,  -- The same for the ship type's exponent with this leg's level.
    fuel_change_share,  -- Change in the burn at the typical speed since the calibration before: 0.02 is 2% more.
    b_change,  -- Change in b since the calibration before.
    held_back,  -- Whether too many curves newly failed, so that plans keep those of an earlier calibration.
    calibrated_at,  -- When the passages were fitted, UTC.
    checked_at  -- When a calibration last found the passages and settings unchanged, UTC.
FROM store.fits JOIN store.calibrations USING (calibration_id)
WHERE calibration_id = (SELECT max(calibration_id) FROM store.calibrations)
ORDER BY ship_type, origin NULLS FIRST, destination
