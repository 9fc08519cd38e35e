SELECT * FROM curves
