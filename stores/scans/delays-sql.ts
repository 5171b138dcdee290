import type { Condition } from '../../model/condition.ts';
import { ON_TIME_MINUTES } from '../../model/flight.ts';
import { DELAY_CAUSES, type FlightField } from '../../model/scans.ts';
import { sqlName } from '../../model/sql.ts';
import { fromEdges, selectFields, type Edges } from './edges-sql.ts';
import { statement, type Statement } from './statement.ts';

/**
 * DuckDB's own quantiles hold every value in memory, which years of flights do not fit. Delays are whole minutes, so
 * a histogram per group gives the same exact figures from a few hundred rows.
 */
export function delaysStatement(edges: Edges, fields: readonly FlightField[], where: Condition | null): Statement {
  const keys = fields.map(sqlName).join(', ');
  const sameKeys = (table: string): string =>
    fields.map((field) => `totals.${sqlName(field)} IS NOT DISTINCT FROM ${table}.${sqlName(field)}`).join(' AND ');
  const quantiles = (delay: string): string => `
    SELECT ${keys}, ${percentileSql(50)} AS median, ${percentileSql(90)} AS p90
    FROM (
      SELECT *,
        sum(flights) OVER (PARTITION BY ${keys} ORDER BY minutes ROWS UNBOUNDED PRECEDING)::BIGINT AS reached,
        sum(flights) OVER (PARTITION BY ${keys})::BIGINT - 1 AS highest
      FROM (SELECT ${keys}, ${delay} AS minutes, count(*) AS flights FROM chosen WHERE ${delay} IS NOT NULL GROUP BY ALL)
    )
    GROUP BY ${keys}`;
  return statement(
    (bind) => `
      WITH chosen AS NOT MATERIALIZED (
        SELECT ${selectFields(edges, fields)},
          departureDelay, arrivalDelay, cancelled, ${DELAY_CAUSES.join(', ')}
        ${fromEdges(edges, where, bind)}
      ), totals AS (
        SELECT ${keys},
          count(*)::DOUBLE AS flights,
          sum(departureDelay)::DOUBLE / count(departureDelay) AS meanDepartureDelay,
          sum(arrivalDelay)::DOUBLE / count(arrivalDelay) AS meanArrivalDelay,
          sum((arrivalDelay < ${ON_TIME_MINUTES})::INTEGER)::DOUBLE / count(arrivalDelay) AS onTimeShare,
          sum(cancelled::INTEGER)::DOUBLE / count(*) AS cancelledShare,
          ${DELAY_CAUSES.map((cause) => `sum(${cause})::DOUBLE AS ${cause}`).join(', ')}
        FROM chosen GROUP BY ${keys}
      )
      SELECT totals.*,
        departures.median AS medianDepartureDelay, arrivals.median AS medianArrivalDelay,
        departures.p90 AS p90DepartureDelay, arrivals.p90 AS p90ArrivalDelay
      FROM totals
      LEFT JOIN (${quantiles('departureDelay')}) departures ON ${sameKeys('departures')}
      LEFT JOIN (${quantiles('arrivalDelay')}) arrivals ON ${sameKeys('arrivals')}
      ORDER BY ${fields.map((field) => `totals.${sqlName(field)} NULLS LAST`).join(', ')}`,
  );
}

/** Linear between the two nearest ranks, which run from 0 to `highest`. Whole numbers until the last division. */
function percentileSql(percent: number): string {
  const below = `min(minutes::BIGINT) FILTER (reached > highest * ${percent} // 100)`;
  const above = `min(minutes::BIGINT) FILTER (reached > (highest * ${percent} + 99) // 100)`;
  return `(${below} * 100 + (${above} - ${below}) * (max(highest) * ${percent} % 100))::DOUBLE / 100`;
}
