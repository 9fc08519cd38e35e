SET VARIABLE plausibility = $limits
