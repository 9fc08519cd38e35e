DELETE FROM cut_sets WHERE generated_at < $before AND cut_set_id NOT IN (SELECT cut_set_id FROM plan_cut_sets)
