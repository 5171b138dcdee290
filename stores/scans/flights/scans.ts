import { FLIGHT_COLUMNS, ON_TIME_MINUTES } from '../../../model/flights/columns.ts';
import type { FlightScans } from '../../../model/flights/scans.ts';
import { ON_BOARD, type Route } from '../../../model/network/network.ts';
import { ROUTE_SUMS } from '../../../model/network/routes.ts';
import type { Condition } from '../../../model/query/condition.ts';
import { ROW_WEIGHT } from '../../../model/records/clean-files.ts';
import { allEnded, mapLimited, once } from '../../../util/async.ts';
import { sqlName } from '../../../util/sql.ts';
import { openDatabase } from '../database.ts';
import { type Closable, edgeScans, type ScanInput } from '../edge-scans.ts';
import { type Edges, type EdgeTable, fromEdges, summaryTables } from '../edges-sql.ts';
import { type Source, statement, type Statement } from '../statement.ts';
import { cellReader, delayMinutesScan, delayScan, FINEST } from './delays.ts';
import { readTurnarounds } from './turnarounds.ts';

const OF_ENDS = ['origin', 'destination'].flatMap((end) => [
  { name: `${end}State`, end, column: 'state' },
  { name: `${end}Country`, end, column: 'country' },
]);

const FLIGHT_TABLE: EdgeTable = {
  fields: new Map([
    ...[...Object.keys(FLIGHT_COLUMNS), ...ON_BOARD].map((column) => [column, `f.${sqlName(column)}`] as const),
    ...OF_ENDS.map(({ name, end, column }) => [name, `(SELECT ${column} FROM places WHERE code = f.${end})`] as const),
    ['month', 'f.month'],
    ['weekday', 'dayname(f.date)'],
    ['hour', '(f.scheduledDeparture // 100 % 24)'],
  ]),
  lookedUp: new Map(OF_ENDS.map(({ name, end }) => [name, end])),
  joins: '',
  timeOrder: ['date', 'scheduledDeparture'],
};

export async function openFlightScans({
  files,
  carrier,
  places,
  spillFolder,
  summaries,
}: ScanInput): Promise<Closable<FlightScans>> {
  const database = await openDatabase(places, spillFolder);
  const edges = { table: FLIGHT_TABLE, files, carrier };
  const cellsBy = cellReader(database, edges, summaries);
  const allCarriers = { ...edges, carrier: null };
  const keptRoutes = summaries && once(() => summaryTables(database, allCarriers, summaries, routeCellsSql));
  const routeCells = async (where: Condition | null): Promise<Source> =>
    keptRoutes && where === null ? ofCarrier(await keptRoutes(), carrier) : routeCellsSql(edges, where);
  const turnarounds = once(() => readTurnarounds(database, edges, summaries));
  return {
    ...edgeScans(database, edges, places),
    summarise: () =>
      allEnded([mapLimited(FINEST, 1, (fields) => cellsBy(fields, null)), routeCells(null).then(turnarounds)]),
    routes: async (where = null) => database.rows<Route>(routesStatement(await routeCells(where))),
    carriers: async (where = null) => database.rows(carriersStatement(await routeCells(where))),
    delays: delayScan(cellsBy, places),
    delayMinutes: delayMinutesScan(cellsBy),
    turnarounds,
  };
}

/** A row for each carrier on each route. Its figures are whole numbers, which add up to the same in any order. */
function routeCellsSql(edges: Edges, where: Condition | null = null): Source {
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

function ofCarrier(cells: string, carrier: string | null): Source {
  return (bind) => `FROM ${cells} ${carrier === null ? '' : `WHERE carrier = ${bind(carrier, 'text')}`}`;
}

function routesStatement(cells: Source): Statement {
  return statement(
    (bind) => `
      SELECT origin, destination, sum(flights) AS flights, max(distance) AS distance, false AS distanceDerived,
        ${ROUTE_SUMS.map((name) => `sum(${name}) AS ${name}`).join(', ')}
      FROM (${cells(bind)})
      GROUP BY origin, destination
      ORDER BY origin, destination`,
  );
}

function carriersStatement(cells: Source): Statement {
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
