UPDATE runs SET status = $status, finished_at = now()::TIMESTAMP WHERE run_id = $run_id
