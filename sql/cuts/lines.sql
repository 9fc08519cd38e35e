SELECT cut_set_id, slopes, intercepts FROM cut_sets WHERE cut_set_id IN (SELECT unnest($ids::VARCHAR[]))
