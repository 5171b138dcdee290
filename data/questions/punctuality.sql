WITH shared AS (
  -- A late flight is shared among its causes by their minutes.
  SELECT *, if(isLate, 1 / nullif(coalesce(carrierDelay + weatherDelay + nasDelay + securityDelay + lateAircraftDelay, lateness), 0), NULL) AS perMinute
  FROM outcomes
),
grouped AS (
  SELECT COLUMNS(string_split($by, ',')),
    count(*) AS flights,
    if(count(onTime) > 0, count(*) FILTER (isLate), NULL) AS late,
    sum(cancelled::INTEGER) AS cancelled,
    sum(diverted::INTEGER) AS diverted,
    avg(onTime::INTEGER) AS onTimeShare,
    if(late = 0, 0, sum(lateness) FILTER (isLate)) AS lateMinutes,
    if(late = 0, 0, round(fsum(carrierDelay * perMinute), 2)) AS carrierFlights,
    if(late = 0, 0, round(fsum(weatherDelay * perMinute), 2)) AS weatherFlights,
    if(late = 0, 0, round(fsum(nasDelay * perMinute), 2)) AS nasFlights,
    if(late = 0, 0, round(fsum(securityDelay * perMinute), 2)) AS securityFlights,
    if(late = 0, 0, round(fsum(lateAircraftDelay * perMinute), 2)) AS lateAircraftFlights
  FROM shared
  GROUP BY ALL
)
FROM grouped
ORDER BY flights DESC, COLUMNS(string_split($by, ','))
