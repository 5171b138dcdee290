WITH amounts AS (
  SELECT if($by = 'route', origin || '>' || destination, origin) AS market, carrier, sum(flights) AS flown,
    sum(CASE $in WHEN 'seats' THEN seats WHEN 'passengers' THEN passengers ELSE flights END) AS amount
  FROM flights
  WHERE carrier IS NOT NULL
  GROUP BY ALL
)
SELECT market, carrier, amount,
  amount / sum(amount) OVER whole AS share,
  -- The sum of the squared percentages: 10,000 for a monopoly.
  10000 * sum(amount * amount) OVER whole / sum(amount) OVER whole ** 2 AS herfindahl,
  sum(flown) OVER whole AS flights
FROM amounts
WINDOW whole AS (PARTITION BY market)
QUALIFY amount > 0
ORDER BY sum(amount) OVER whole DESC, market, amount DESC, carrier
