UPDATE calibrations SET checked_at = $at, held_back = $held_back WHERE calibration_id = $calibration_id
