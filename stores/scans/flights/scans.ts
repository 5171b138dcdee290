import type { Statement } from '../../../duckdb/database.ts';
import { FLIGHT_COLUMNS } from '../../../model/flights/columns.ts';
import { FLIGHTS } from '../../../model/flights/kind.ts';
import { TIME_FIELDS } from '../../../model/flights/measures.ts';
import type { FlightScans } from '../../../model/flights/scans.ts';
import { ZONED_TIMES } from '../../../model/flights/zoned-times.ts';
import { ON_BOARD, type Place, type Route } from '../../../model/network/network.ts';
import { ROUTE_SUMS } from '../../../model/network/routes.ts';
import type { Condition } from '../../../model/query/condition.ts';
import { ROW_WEIGHT } from '../../../model/records/clean-files.ts';
import { once } from '../../../util/async.ts';
import { at } from '../../../util/at.ts';
import { sqlName } from '../../../util/sql.ts';
import { type Closable, edgeScans, openDatabase, type ScanInput } from '../edge-scans.ts';
import { type Edges, type EdgeTable, fromEdges, selectCells, summaryTables } from '../edges-sql.ts';
import { type PendingSql, statement } from '../statement.ts';
import { cellReader, delayMinutesScan, delayScan, FINEST } from './delays.ts';
import { sumsSql } from './sums.ts';
import { readTurnarounds } from './turnarounds.ts';

const OF_ENDS = ['origin', 'destination'].flatMap((end) => [
  { name: `${end}State`, end, column: 'state' },
  { name: `${end}Country`, end, column: 'country' },
]);

const FLIGHT_TABLE: EdgeTable = {
  kind: FLIGHTS,
  fields: new Map([
    ...[...Object.keys(FLIGHT_COLUMNS), ...ON_BOARD].map((column) => [column, `f.${sqlName(column)}`] as const),
    ...OF_ENDS.map(({ name, end, column }) => [name, `(SELECT ${column} FROM places WHERE code = f.${end})`] as const),
    ['month', 'f.month'],
    ...Object.entries(TIME_FIELDS),
  ]),
  lookedUp: new Map(OF_ENDS.map(({ name, end }) => [name, end])),
  joins: '',
  timeOrder: ['date', 'scheduledDeparture'],
};

export async function openFlightScans(input: ScanInput): Promise<Closable<FlightScans>> {
  const { files, carrier, spares, places, summaries } = input;
  const database = await openDatabase(input);
  const edges = { table: FLIGHT_TABLE, files, carrier, spares };
  const cellsBy = cellReader(database, edges, summaries);
  const allCarriers = { ...edges, carrier: null };
  const keptRoutes = summaries && once(() => summaryTables(database, allCarriers, summaries, routeCellsSql));
  const routeCells = async (where: Condition | null): Promise<PendingSql> =>
    keptRoutes && where === null ? ofCarrier(await keptRoutes(), carrier) : routeCellsSql(edges, where);
  const turnarounds = once(() => readTurnarounds(database, edges, summaries));
  async function* routeChunks(where: Condition | null = null): AsyncGenerator<Route[]> {
    yield* database.stream<Route>(routesStatement(await routeCells(where)));
  }
  return {
    ...edgeScans(database, edges, places, routeChunks),
    // DuckDB keeps much of the memory that the delays took, so in any other order a large month needs 150 MB more.
    async summarise() {
      await turnarounds();
      await routeCells(null);
      for (const fields of FINEST) await cellsBy(fields, null);
    },
    carriers: async (where = null) => database.all(carriersStatement(await routeCells(where))),
    delays: delayScan(cellsBy, places),
    delayMinutes: delayMinutesScan(cellsBy),
    timetable: (fields, where, airports) => database.all(timetableStatement(edges, fields, where, airports)),
    turnarounds,
  };
}

function timetableStatement(
  edges: Edges,
  fields: readonly string[],
  where: Condition | null,
  airports: readonly Place[],
): Statement {
  const period = { first: at(edges.files, 0).month, last: at(edges.files, edges.files.length - 1).month };
  return statement(
    (bind) => `
      SELECT " departsAt".utc::DOUBLE AS departs, " arrivesAt".utc::DOUBLE AS arrives,
        ${selectCells(edges, ['origin', 'destination', ...fields])}
      FROM ${ZONED_TIMES.addTo(`(SELECT f.* ${fromEdges(edges, where, bind)})`, airports, period)} f
      WHERE " arrivesAt".utc IS NOT NULL ORDER BY ALL`,
  );
}

/** A row for each carrier on each route. Its figures are whole numbers, which add up to the same in any order. */
function routeCellsSql(edges: Edges, where: Condition | null = null): PendingSql {
  const sums = sumsSql(edges);
  return (bind) => `
    SELECT origin, destination, carrier,
      sum(${ROW_WEIGHT})::DOUBLE AS flights,
      max(distance) AS distance,
      ${ROUTE_SUMS.map((name) => `(${sums[name]})::DOUBLE AS ${name}`).join(', ')}
    ${fromEdges(edges, where, bind)}
    GROUP BY origin, destination, carrier`;
}

function ofCarrier(cells: string, carrier: string | null): PendingSql {
  return (bind) => `FROM ${cells} ${carrier === null ? '' : `WHERE upper(carrier) = upper(${bind(carrier, 'text')})`}`;
}

const ADDED_UP = ROUTE_SUMS.map((name) => `sum(${name}) AS ${name}`).join(', ');

function routesStatement(cells: PendingSql): Statement {
  return statement(
    (bind) => `
      SELECT origin, destination, sum(flights) AS flights, max(distance) AS distance, false AS distanceDerived,
        ${ADDED_UP}
      FROM (${cells(bind)})
      GROUP BY origin, destination
      ORDER BY origin, destination`,
  );
}

function carriersStatement(cells: PendingSql): Statement {
  return statement(
    (bind) => `
      SELECT carrier, sum(flights) AS flights,
        len(list_distinct(list(origin) || list(destination)))::DOUBLE AS airports, count(*)::DOUBLE AS routes, ${ADDED_UP}
      FROM (SELECT carrier, origin, destination, sum(flights) AS flights, ${ADDED_UP} FROM (${cells(bind)}) GROUP BY ALL)
      GROUP BY carrier
      ORDER BY carrier NULLS LAST`,
  );
}
