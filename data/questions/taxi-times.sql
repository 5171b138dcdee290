SELECT code, hour, count(taxiOut) AS departures, avg(taxiOut) AS meanTaxiOut, count(taxiIn) AS arrivals, avg(taxiIn) AS meanTaxiIn
FROM (
  SELECT origin AS code, hour, taxiOut FROM outcomes WHERE taxiOut IS NOT NULL
  UNION ALL BY NAME
  -- A diverted flight may have landed elsewhere.
  SELECT destination AS code, scheduledArrival // 100 % 24 AS hour, taxiIn FROM outcomes WHERE taxiIn IS NOT NULL AND diverted IS NOT TRUE
)
GROUP BY ALL
ORDER BY code, hour
