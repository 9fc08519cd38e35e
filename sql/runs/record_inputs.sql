-- Several stages of one run read the same files.
INSERT INTO run_inputs
SELECT $run_id, unnest($files), unnest($hashes)
EXCEPT
SELECT run_id, file, sha256 FROM run_inputs WHERE run_id = $run_id
