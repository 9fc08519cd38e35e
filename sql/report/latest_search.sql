SELECT * FROM breakpoint_searches ORDER BY run_id DESC LIMIT 1
