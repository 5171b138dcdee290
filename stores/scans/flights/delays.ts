import type { Database, Statement } from '../../../duckdb/database.ts';
import { ARRIVAL_DELAY, measuresOf } from '../../../model/flights/measures.ts';
import { DELAY_CAUSES, DELAY_FIGURES, type FlightField, type FlightScans } from '../../../model/flights/scans.ts';
import type { Place } from '../../../model/network/network.ts';
import { addKnown, countedRoute, ROUTE_SUMS } from '../../../model/network/routes.ts';
import type { Condition } from '../../../model/query/condition.ts';
import type { Cell, Row } from '../../../model/query/table.ts';
import { mapLimited } from '../../../util/async.ts';
import { at } from '../../../util/at.ts';
import { sqlName } from '../../../util/sql.ts';
import type { Summaries } from '../../disk/summaries.ts';
import { type Edges, fieldSql, fromEdges, selectCells, selectFields, summarisedMonths } from '../edges-sql.ts';
import { statement } from '../statement.ts';
import { type Histogram, percentile, sumOfHistograms } from './histogram.ts';
import { sumsSql } from './sums.ts';

const BY_CARRIER: FlightField[] = ['carrier', 'month'];

/** A run and its report ask for a dozen groupings. Each is added up from the cells of one of these. */
export const FINEST: FlightField[][] = [['origin', 'destination'], BY_CARRIER, ['weekday', 'hour'], ['date']];

const STATE_OF: Partial<Record<FlightField, FlightField>> = { originState: 'origin', destinationState: 'destination' };

/** How many months' cells are in memory beside their sum so far. */
const MONTHS_AT_ONCE = 12;

type CellReader = (fields: readonly FlightField[], where: Condition | null) => Promise<DelayCell[]>;

/** The cells of all of a period's flights are added up from those of its months, which are kept. */
export function cellReader(database: Database, edges: Edges, summaries: Summaries | undefined): CellReader {
  const scanned = async (fields: readonly FlightField[], where: Condition | null): Promise<DelayCell[]> =>
    unpacked(await readCells(database, cellScan(edges, fields, where)));
  const addUp = async (fields: readonly FlightField[], kept: Summaries): Promise<DelayCell[]> => {
    const waiting = summarisedMonths(edges).map((month) => cellScan(month, fields, null));
    let sum: DelayCell[] = [];
    while (waiting.length > 0) {
      const months = await mapLimited(
        waiting.splice(0, MONTHS_AT_ONCE),
        1,
        async (scan) => (await kept.find<PackedCells>(scan)) ?? kept.keep(scan, await readCells(database, scan)),
      );
      sum = mergeCells([...sum, ...months.flatMap(unpacked)]);
    }
    return sum;
  };
  const read = new Map<string, Promise<DelayCell[]>>();
  return (fields, where) => {
    if (where !== null) return scanned(fields, where);
    const cells =
      read.get(fields.join()) ??
      (summaries && edges.carrier === null ? addUp(fields, summaries) : scanned(fields, null));
    read.set(fields.join(), cells);
    return cells;
  };
}

export function delayScan(cellsBy: CellReader, airports: readonly Place[]): FlightScans['delays'] {
  const states = new Map<Cell, Cell>(airports.map(({ code, state }) => [code, state]));
  return async (keys, where) => {
    const needed = keys.map((key) => STATE_OF[key] ?? key);
    const finest = where === null ? FINEST.find((known) => needed.every((field) => known.includes(field))) : undefined;
    const fields = finest ?? needed;
    const keysOf = (cell: DelayCell): Cell[] =>
      keys.map((key) => {
        const value = cell.keys[fields.indexOf(STATE_OF[key] ?? key)] ?? null;
        return STATE_OF[key] ? (states.get(value) ?? null) : value;
      });
    return mergeCells(await cellsBy(fields, where), keysOf)
      .sort((a, b) => compareValues(a.keys, b.keys))
      .map((group) => figuresOf(group, keys));
  };
}

export function delayMinutesScan(cellsBy: CellReader): FlightScans['delayMinutes'] {
  return async (column, where) => {
    const cells = await cellsBy(BY_CARRIER, where);
    const all = sumOfHistograms(cells.map((cell) => (column === 'arrivalDelay' ? cell.arrivals : cell.departures)));
    return Array.from({ length: all.length / 2 }, (_, index) => ({
      minutes: at(all, 2 * index),
      flights: at(all, 2 * index + 1),
    }));
  };
}

function figuresOf(group: DelayCell, keys: readonly FlightField[]): Row {
  const sum = (name: SumName): number | null => sumIn(group.sums, name);
  const sums = countedRoute('', '', 0);
  for (const name of OF_ROUTES) sums[name] = sum(name);
  const departures = (percent: number): Cell => percentile(group.departures, sums.departureDelayCount ?? 0, percent);
  const arrivals = (percent: number): Cell => percentile(group.arrivals, sums.arrivalDelayCount ?? 0, percent);
  const row: Row = {
    flights: Number(sum('flights')),
    ...measuresOf(sums, DELAY_FIGURES),
    medianDepartureDelay: departures(50),
    medianArrivalDelay: arrivals(50),
    p90DepartureDelay: departures(90),
    p90ArrivalDelay: arrivals(90),
  };
  for (const cause of DELAY_CAUSES) row[cause] = sum(cause);
  keys.forEach((key, index) => (row[key] = group.keys[index] ?? null));
  return row;
}

/** Ascending, with missing values last. */
function compareValues(these: readonly Cell[], those: readonly Cell[]): number {
  const place = these.findIndex((value, index) => value !== those[index]);
  if (place < 0) return 0;
  const [a = null, b = null] = [these[place], those[place]];
  return b === null || (a !== null && a < b) ? -1 : 1;
}

/** A cell is the flights that agree in some fields. Its figures add up to those of any coarser group, or longer period. */
interface DelayCell {
  /** The values of those fields. */
  keys: Cell[];
  /** In the order of SUM_NAMES. A sum is null when no flight reports the value. */
  sums: (number | null)[];
  departures: Histogram;
  arrivals: Histogram;
}

const OF_ROUTES = ROUTE_SUMS.filter((name) => /Delay|Late|onTime|operations|cancelled/.test(name));
const SUM_NAMES = ['flights', ...OF_ROUTES, ...DELAY_CAUSES] as const;
type SumName = (typeof SUM_NAMES)[number];
const SUM_COLUMNS = SUM_NAMES.map((name) => `sum ${name}`);

function sumIn(sums: DelayCell['sums'], name: SumName): number | null {
  return sums[SUM_NAMES.indexOf(name)] ?? null;
}

interface CellScan {
  fields: readonly FlightField[];
  sums: Statement;
  departures: Statement;
  arrivals: Statement;
}

/** DuckDB's own quantiles hold every value in memory, which years of flights do not fit, so it is asked for histograms. */
function cellScan(edges: Edges, fields: readonly FlightField[], where: Condition | null): CellScan {
  const keys = fields.map(sqlName).join(', ');
  const histograms = (delay: string): Statement =>
    statement(
      (bind) => `
        SELECT " minutes"::INTEGER, count(*)::INTEGER
        FROM (SELECT ${selectFields(edges, fields)}, ${delay} AS " minutes" ${fromEdges(edges, where, bind)})
        WHERE " minutes" IS NOT NULL
        GROUP BY ${keys}, " minutes"
        ORDER BY ${keys}, " minutes"`,
    );
  const grouping = fields.map((name) => fieldSql(edges, name)).join(', ');
  const sqlOf: Partial<Record<SumName, string>> = { flights: 'count(*)', ...sumsSql(edges) };
  const sums = statement(
    (bind) => `
      SELECT ${selectCells(edges, fields)}, ${SUM_NAMES.map((name) => `(${sqlOf[name] ?? `sum(${name})`})::DOUBLE AS "sum ${name}"`).join(', ')}
      ${fromEdges(edges, where, bind)}
      GROUP BY ${grouping}
      ORDER BY ${grouping}`,
  );
  return { fields, sums, departures: histograms('departureDelay'), arrivals: histograms(ARRIVAL_DELAY) };
}

/** Cells in a form that is quick to keep: for each its keys and its sums, and all their histograms end to end. */
interface PackedCells {
  figures: [keys: DelayCell['keys'], sums: DelayCell['sums']][];
  departures: Int32Array;
  arrivals: Int32Array;
}

async function readCells(database: Database, scan: CellScan): Promise<PackedCells> {
  const [rows, departures, arrivals] = await Promise.all([
    database.all(scan.sums),
    database.integers(scan.departures),
    database.integers(scan.arrivals),
  ]);
  const figures = rows.map((row): PackedCells['figures'][number] => [
    scan.fields.map((field) => row[field] ?? null),
    SUM_COLUMNS.map((name) => row[name] as number | null),
  ]);
  return { figures, departures, arrivals };
}

function unpacked(packed: PackedCells): DelayCell[] {
  const [departures, arrivals] = [cutter(packed.departures), cutter(packed.arrivals)];
  return packed.figures.map(([keys, sums]) => ({
    keys,
    sums,
    departures: departures(sumIn(sums, 'departureDelayCount') ?? 0),
    arrivals: arrivals(sumIn(sums, 'arrivalDelayCount') ?? 0),
  }));
}

/** Each call cuts off the next histogram, which has this many values. */
function cutter(all: Int32Array): (size: number) => Histogram {
  let end = 0;
  return (size) => {
    const start = end;
    for (let left = size; left > 0; end += 2) left -= all[end + 1] ?? left;
    return all.subarray(start, end);
  };
}

/** One cell for each different value of `keysOf`. */
function mergeCells(cells: readonly DelayCell[], keysOf = ({ keys }: DelayCell): Cell[] => keys): DelayCell[] {
  const groups = new Map<string, { keys: Cell[]; parts: DelayCell[] }>();
  for (const cell of cells) {
    const keys = keysOf(cell);
    const id = JSON.stringify(keys);
    const group = groups.get(id);
    if (group) group.parts.push(cell);
    else groups.set(id, { keys, parts: [cell] });
  }
  return [...groups.values()].map(({ keys, parts }) => ({
    keys,
    sums: SUM_NAMES.map((_, index) =>
      parts.reduce<number | null>((sum, { sums }) => addKnown(sum, sums[index] ?? null), null),
    ),
    departures: sumOfHistograms(parts.map(({ departures }) => departures)),
    arrivals: sumOfHistograms(parts.map(({ arrivals }) => arrivals)),
  }));
}
