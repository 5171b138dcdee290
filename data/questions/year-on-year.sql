WITH months AS (
  SELECT month, isAsked, sum(flights) AS flights, avg(onTime::INTEGER) AS onTimeShare, avg(cancelled::INTEGER) AS cancelledShare,
    sum(passengers) AS passengers, nullif(count(DISTINCT date), 0) AS days
  FROM (
    SELECT true AS isAsked, month, date, flights, onTime, cancelled, passengers FROM outcomes
    UNION ALL
    SELECT false, month, date, flights, onTime, cancelled, passengers FROM others.outcomes
  )
  GROUP BY ALL
)
SELECT now.month, now.flights, before.flights AS flightsBefore,
  -- A leap day apart, months that have other numbers of days cannot be compared by their flights.
  if(coalesce(abs(now.days - before.days), 0) <= if(now.month LIKE '%-02', 1, 0), now.flights / before.flights - 1, NULL) AS flightsChange,
  now.onTimeShare, before.onTimeShare AS onTimeShareBefore,
  now.cancelledShare, before.cancelledShare AS cancelledShareBefore,
  now.passengers, before.passengers AS passengersBefore,
  now.days, before.days AS daysBefore
FROM months now LEFT JOIN months before ON before.month = (left(now.month, 4)::INTEGER - 1) || right(now.month, 3)
WHERE now.isAsked
ORDER BY now.month
