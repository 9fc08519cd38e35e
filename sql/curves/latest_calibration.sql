SELECT calibration_id, fingerprint, held_back FROM calibrations ORDER BY calibration_id DESC LIMIT 1
