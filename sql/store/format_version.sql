SELECT version FROM store_format
