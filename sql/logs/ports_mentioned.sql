SELECT DISTINCT mention
FROM (SELECT unnest([origin, destination]) AS mention FROM (SELECT DISTINCT origin, destination FROM log_rows))
WHERE mention IS NOT NULL
ORDER BY mention
