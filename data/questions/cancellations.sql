WITH counted AS (
  SELECT struct_pack(*COLUMNS(string_split($by, ','))) AS grouping, cancelled, if(cancelled, cancellationCode, NULL) AS code, count(*) AS n
  FROM outcomes
  GROUP BY ALL
)
SELECT grouping.*,
  coalesce(MAP {'A': 'carrier', 'B': 'weather', 'C': 'air system', 'D': 'security'}[code], code) AS reason,
  n AS cancellations,
  n / sum(n) FILTER (cancelled) OVER (PARTITION BY grouping) AS reasonShare,
  sum(n) OVER (PARTITION BY grouping) AS flights,
  n / sum(n) FILTER (cancelled IS NOT NULL) OVER (PARTITION BY grouping) AS cancelledShare
FROM counted
QUALIFY cancelled
ORDER BY n DESC, grouping, code
