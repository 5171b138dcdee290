import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { FLIGHT_COLUMNS } from '../../../model/flights/columns.ts';
import { KINDS } from '../../../model/kinds.ts';
import { combineRoutes } from '../../../model/network/routes.ts';
import { parquetFiles, tableRows } from '../../../model/records/clean-files.ts';
import { TRIP_COLUMNS } from '../../../model/trips/columns.ts';
import { CacheFolder } from '../../../stores/disk/cache-folder.ts';
import { Summaries } from '../../../stores/disk/summaries.ts';
import { OPEN_SCANS } from '../../../stores/scans/kinds.ts';
import { openStatement } from '../../../stores/sql/statement.ts';
import { scratchOf } from '../../../stores/stores.ts';
import { sqlFile, sqlText } from '../../../util/sql.ts';
import { periodOfRoutes, placesOf } from '../../analysis/period.ts';
import { closing, newFolder } from '../../support/leftovers.ts';

// The name holds what would break a path that was pasted into SQL or taken for a pattern.
const folder = newFolder("scans [it's] carrier=ZZ ");
const writer = await (await DuckDBInstance.create(':memory:')).connect();
const kept = new Summaries(new CacheFolder(join(folder, 'summaries')));
const opened = [];
/** By path, a file's columns that have a value. */
const filled = new Map();
let written = 0;

/** A clean Parquet file from a query's rows. */
export async function writeParquet(select) {
  const path = join(folder, `${written++}.parquet`);
  await writer.run(`COPY (${select}) TO ${sqlText(path)}`);
  const [counts] = (
    await writer.runAndReadAll(`SELECT count(COLUMNS(*)) FROM ${parquetFiles([path])}`)
  ).getRowObjects();
  filled.set(
    path,
    Object.keys(counts).filter((name) => counts[name] > 0),
  );
  return path;
}

export async function periodOfFiles(
  files,
  places,
  { carrier = null, kind = 'flights', summaries = kept, scannedSpares, ...overrides } = {},
) {
  const stored = files.map((file) => ({ ...file, columns: filled.get(file.path) }));
  const scans = await OPEN_SCANS[kind]({
    files: stored,
    spares: scannedSpares,
    places,
    carrier,
    spillFolder: join(folder, 'spill'),
    summaries: summaries ?? undefined,
  });
  if (opened.push(scans) === 1) closing({ close: closePeriods });
  const routes = combineRoutes(await scans.routes(), places, kind);
  const served = new Set(routes.flatMap((route) => [route.origin, route.destination]));
  const network = { places: places.filter(({ code }) => served.has(code)), routes };
  return periodOfRoutes([], {
    kind,
    months: files.map(({ month }) => month),
    carrier,
    network: async () => network,
    scans: async () => scans,
    statement: (source) => openStatement(scratchOf(folder), source),
    async rowsQuery(spares, where) {
      const narrowed = scans.narrowed(where);
      return {
        ...narrowed,
        sql: tableRows(KINDS[kind], stored, spares, narrowed.sql),
        paths: files.map(({ path }) => path),
      };
    },
    ...overrides,
  });
}

/** Closes the scans of every period so far, for tests that open hundreds. */
export function closePeriods() {
  for (const scans of opened.splice(0)) scans.close();
}

/** A period of literal flights, with one file for each month that they, or their dates, name. */
export const periodOfFlights = (flights, options = {}) => periodOfRows(flights, FLIGHT_COLUMNS, options);

export const periodOfTrips = (trips, options = {}) =>
  periodOfRows(
    trips.map((trip) => ({ ...trip, date: trip.start?.slice(0, 10) })),
    TRIP_COLUMNS,
    { kind: 'trips', ...options },
  );

export const filesOfFlights = (flights) => filesOfRows(flights, FLIGHT_COLUMNS);

async function filesOfRows(rows, schema) {
  const monthOf = (row) => row.month ?? row.date?.slice(0, 7) ?? '2024-01';
  const types = Object.entries(schema).map(([name, type]) => `'${name}': '${type}'`);
  const files = [];
  for (const month of [...new Set(rows.map(monthOf))].sort()) {
    const json = join(folder, 'rows.json');
    writeFileSync(json, JSON.stringify(rows.filter((row) => monthOf(row) === month)));
    files.push({ month, path: await writeParquet(`FROM read_json(${sqlFile(json)}, columns = {${types}})`) });
  }
  return files;
}

async function periodOfRows(rows, schema, { details = {}, ...overrides }) {
  const files = await filesOfRows(rows, schema);
  const columns = new Set(Object.keys(schema).filter((name) => rows.some((row) => row[name] != null)));
  return periodOfFiles(files, placesOf(rows, details), { columns, ...overrides });
}
