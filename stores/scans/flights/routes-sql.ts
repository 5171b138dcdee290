import { ON_TIME_MINUTES } from '../../../model/flights/columns.ts';
import { ROUTE_SUMS } from '../../../model/network/routes.ts';
import type { Condition } from '../../../model/query/condition.ts';
import { ROW_WEIGHT } from '../../../model/records/clean-files.ts';
import { fromEdges, type Edges } from '../edges-sql.ts';
import { type Source, statement, type Statement } from '../statement.ts';

/** A row for each carrier on each route. Its figures are whole numbers, which add up to the same in any order. */
export function routeCellsSql(edges: Edges, where: Condition | null = null): Source {
  return (bind) => `
    SELECT origin, destination, carrier,
      sum(${ROW_WEIGHT})::DOUBLE AS flights,
      max(distance) AS distance,
      sum(cancelled::INTEGER)::DOUBLE AS cancelled,
      sum(diverted::INTEGER)::DOUBLE AS diverted,
      sum(distance::BIGINT * ${ROW_WEIGHT})::DOUBLE AS totalDistance,
      sum(departureDelay)::DOUBLE AS departureDelaySum,
      nullif(count(departureDelay), 0)::DOUBLE AS departureDelayCount,
      sum(arrivalDelay)::DOUBLE AS arrivalDelaySum,
      nullif(count(arrivalDelay), 0)::DOUBLE AS arrivalDelayCount,
      sum((arrivalDelay < ${ON_TIME_MINUTES})::INTEGER)::DOUBLE AS onTime,
      sum(passengers)::DOUBLE AS passengers,
      sum(seats)::DOUBLE AS seats
    ${fromEdges(edges, where, bind)}
    GROUP BY origin, destination, carrier`;
}

export function ofCarrier(cells: string, carrier: string | null): Source {
  return (bind) => `FROM ${cells} ${carrier === null ? '' : `WHERE carrier = ${bind(carrier, 'text')}`}`;
}

export function routesStatement(cells: Source): Statement {
  return statement(
    (bind) => `
      SELECT origin, destination, sum(flights) AS flights, max(distance) AS distance, false AS distanceDerived,
        ${ROUTE_SUMS.map((name) => `sum(${name}) AS ${name}`).join(', ')}
      FROM (${cells(bind)})
      GROUP BY origin, destination
      ORDER BY origin, destination`,
  );
}

export function carriersStatement(cells: Source): Statement {
  return statement(
    (bind) => `
      SELECT carrier, sum(flights) AS flights,
        len(list_distinct(list(origin) || list(destination)))::DOUBLE AS airports, count(*)::DOUBLE AS routes,
        sum(passengers) AS passengers, sum(seats) AS seats,
        sum(passengers) FILTER (seats IS NOT NULL) / nullif(sum(seats) FILTER (passengers IS NOT NULL), 0) AS loadFactor
      FROM (
        SELECT carrier, origin, destination, sum(flights) AS flights, sum(passengers) AS passengers, sum(seats) AS seats
        FROM (${cells(bind)})
        GROUP BY ALL)
      GROUP BY carrier
      ORDER BY carrier NULLS LAST`,
  );
}
