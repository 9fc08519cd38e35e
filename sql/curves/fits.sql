SELECT * EXCLUDE (calibration_id, fuel_change_share, b_change)
FROM fits
WHERE calibration_id = $calibration_id
ORDER BY ship_type, origin NULLS FIRST, destination
