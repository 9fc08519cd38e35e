DELETE FROM passages;
DELETE FROM rejected_rows;
DELETE FROM log_counts;
DELETE FROM passages_built_from;
