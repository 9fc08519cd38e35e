SELECT *
FROM curves
ORDER BY list_position(['failed', 'warning', 'passed'], status), origin IS NOT NULL, n DESC, ship_type, origin, destination
