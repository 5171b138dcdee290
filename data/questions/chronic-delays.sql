WITH RECURSIVE times AS (
  SELECT month, carrier, origin, destination, (scheduledDeparture // 100 * 60 + scheduledDeparture % 100) % 1440 AS minute,
    count(*) AS flights, count(*) FILTER (cancelled OR lateness > 30) AS delayed
  FROM (
    SELECT month, carrier, origin, destination, scheduledDeparture, cancelled, lateness FROM outcomes
    UNION ALL
    SELECT month, carrier, origin, destination, scheduledDeparture, cancelled, lateness FROM others.outcomes
  )
  WHERE carrier IS NOT NULL AND scheduledDeparture IS NOT NULL
  GROUP BY ALL
),
-- The most frequent time takes all departures within 30 minutes of it, also across midnight. Then the most frequent of the rest does.
usual AS (
  SELECT month, carrier, origin, destination,
    list_reduce(
      -- An ORDER BY inside list() would take 32 KB for each route.
      [[pair[2]::INTEGER] FOR pair IN list_sort(list([-flights, minute]))],
      lambda taken, next: if(len([t FOR t IN taken IF abs(t - next[1]) NOT BETWEEN 31 AND 1409]) > 0, taken, taken || next)
    ) AS minutes
  FROM times
  GROUP BY ALL
  HAVING sum(delayed) > 5
),
chronic AS (
  SELECT month, carrier, origin, destination, [t FOR t IN minutes IF abs(t - minute) NOT BETWEEN 31 AND 1409][1] AS leaves,
    sum(flights) AS flights, sum(delayed) AS delayed
  FROM times JOIN usual USING (month, carrier, origin, destination)
  GROUP BY ALL
  HAVING sum(flights) >= 10 AND 2 * sum(delayed) > sum(flights)
),
-- A flight is the same in the next month if its time moves by at most 30 minutes.
runs AS (
  SELECT month, carrier, origin, destination, leaves, 1 AS months FROM chronic
  UNION
  SELECT later.month, carrier, origin, destination, later.leaves, months + 1
  FROM runs JOIN chronic later USING (carrier, origin, destination)
  WHERE later.month = strftime((runs.month || '-01')::DATE + INTERVAL 1 MONTH, '%Y-%m')
    AND abs(later.leaves - runs.leaves) NOT BETWEEN 31 AND 1409
)
SELECT month, carrier, origin, destination, leaves // 60 * 100 + leaves % 60 AS scheduledDeparture, flights, delayed,
  delayed / flights AS delayedShare, max(months) AS consecutiveMonths, max(months) > 4 AS violation
FROM chronic JOIN runs USING (month, carrier, origin, destination, leaves)
WHERE month IN (SELECT DISTINCT month FROM outcomes)
GROUP BY ALL
ORDER BY consecutiveMonths DESC, delayedShare DESC, month, carrier, origin, destination, scheduledDeparture
