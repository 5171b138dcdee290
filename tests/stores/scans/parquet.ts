import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { afterAll } from 'vitest';
import { FLIGHT_COLUMNS } from '../../../model/flight.ts';
import { combineRoutes } from '../../../model/routes.ts';
import { sqlFile, sqlText } from '../../../model/sql.ts';
import { openFlightScans } from '../../../stores/scans/flight-scans.ts';
import { airportsOf, periodOfRoutes } from '../../analysis/period.ts';

// The name holds what would break a path that was pasted into SQL or taken for a pattern.
export const folder = mkdtempSync(join(tmpdir(), "scans [it's] carrier=ZZ "));
const writer = await (await DuckDBInstance.create(':memory:')).connect();
const opened = [];
let written = 0;

afterAll(() => {
  for (const scans of opened) scans.close();
  rmSync(folder, { recursive: true });
});

/** A clean Parquet file from a query's rows. */
export async function writeParquet(select) {
  const path = join(folder, `${written++}.parquet`);
  await writer.run(`COPY (${select}) TO ${sqlText(path)}`);
  return path;
}

export async function periodOfFiles(files, airports, { carrier = null, ...overrides } = {}) {
  const scans = await openFlightScans({ files, airports, carrier, spillFolder: join(folder, 'spill') });
  opened.push(scans);
  const routes = combineRoutes(await scans.routes(), airports, 'flights');
  const served = new Set(routes.flatMap((route) => [route.origin, route.destination]));
  const network = { airports: airports.filter(({ code }) => served.has(code)), routes };
  const months = files.map(({ month }) => month);
  return periodOfRoutes([], { months, carrier, network: async () => network, scans: async () => scans, ...overrides });
}

/** A period of literal flights, with one file for each month that their dates name. */
export async function periodOfFlights(flights, { details = {}, ...overrides } = {}) {
  const monthOf = (flight) => flight.date?.slice(0, 7) ?? '2024-01';
  const types = Object.entries(FLIGHT_COLUMNS).map(([name, type]) => `${name}: '${type}'`);
  const files = [];
  for (const month of [...new Set(flights.map(monthOf))].sort()) {
    const json = join(folder, 'flights.json');
    writeFileSync(json, JSON.stringify(flights.filter((flight) => monthOf(flight) === month)));
    files.push({ month, path: await writeParquet(`FROM read_json(${sqlFile(json)}, columns = {${types}})`) });
  }
  const columns = new Set(Object.keys(FLIGHT_COLUMNS).filter((name) => flights.some((flight) => flight[name] != null)));
  return periodOfFiles(files, airportsOf(flights, details), { columns, ...overrides });
}
