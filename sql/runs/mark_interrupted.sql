-- The caller holds the lock, so any other run that has not ended was killed.
UPDATE runs SET status = 'interrupted' WHERE status = 'running'
