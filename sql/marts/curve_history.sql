-- One row for each calibration and fit. A calibration that finds its passages and settings unchanged adds no rows.
SELECT
    calibration_id,  -- Number of the calibration; a later one has a higher number.
    first_run_id,  -- The run that made it.
    calibrated_at,  -- When the passages were fitted, UTC.
    checked_at,  -- When a calibration last found them unchanged, UTC. A fit's age counts from here.
    held_back,  -- Whether too many curves newly failed, so that no plan used this calibration.
    ship_type,  -- Ship type.
    origin,  -- Port that the leg starts from; NULL for a ship type's pooled fit.
    destination,  -- Port that the leg leads to; NULL for a ship type's pooled fit.
    n,  -- Passages fitted.
    a,  -- The main engine burns a · v^b tonnes a day at v knots.
    b,  -- Exponent of the curve.
    r2,  -- R² of the regression of ln fuel on ln speed.
    normality_p,  -- p-value of the Anderson-Darling test of the residuals.
    status,  -- `passed`, `warning` or `failed`.
    reasons,  -- Why the fit warned or failed.
    typical_speed_kn,  -- Geometric mean of the speeds, knots.
    typical_fuel_t_per_day,  -- The curve's burn at that speed, tonnes a day.
    prediction_error_share,  -- Mean absolute error of predicting each passage from the earlier ones: 0.1 is 10%.
    cube_law_error_share,  -- The same for the cube law.
    fuel_change_share,  -- Change in the burn at the typical speed since the calibration before: 0.02 is 2% more.
    b_change  -- Change in b since the calibration before.
FROM store.fits JOIN store.calibrations USING (calibration_id)
ORDER BY calibration_id, ship_type, origin NULLS FIRST, destination
