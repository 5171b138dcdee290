/**
 * Makes data/airports.csv from BTS's Master Coordinate table. After `npm run build`:
 * `node dist/formats/flights/make-airports.js T_MASTER_CORD.csv`.
 */
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import { readList } from '../reference/read-list.ts';
import { listRecogniser } from '../reference/recognise.ts';
import { eachTable } from '../tables/each-table.ts';
import { withWorkspace } from '../workspace/workspace.ts';
import { airportIn, withoutHistory, type ListedAirport } from './airport-rows.ts';

/** Koror and Yap are in the early years' files, from when they belonged to the Trust Territory. */
const DOMESTIC = /^United States$|\(TTPI\)$/;

const [path] = process.argv.slice(2);
if (!path) throw new Error('Give the path of the Master Coordinate table, with all of its columns.');

const scratch = await mkdtemp(join(tmpdir(), 'flightgraph-airports-'));
const rows: ListedAirport[] = [];
await withWorkspace({ scratch }, (workspace) =>
  eachTable({ name: path, path }, listRecogniser(), workspace, async (table) => {
    for (const row of (await readList(table)).rows) if (row.code) rows.push(airportIn(row, row.code).airport);
  }),
).finally(() => rm(scratch, { recursive: true }));

const domestic = new Set(rows.filter(({ country }) => DOMESTIC.test(country ?? '')).map(({ id }) => id));
if (domestic.size === 0) throw new Error(`${path} has no US airport. It needs the column AIRPORT_COUNTRY_NAME.`);
const degrees = (value: number | null): number | null => (value === null ? null : Number(value.toFixed(5)));
const airports = withoutHistory(rows.filter(({ id }) => domestic.has(id))).map((airport) => ({
  ...airport,
  latitude: degrees(airport.latitude),
  longitude: degrees(airport.longitude),
}));
const columns = ['id', 'code', 'name', 'city', 'state', 'latitude', 'longitude', 'timeZone', 'former'];
const target = createRequire(import.meta.url).resolve('#root/data/airports.csv');
await writeFile(target, stringify(airports, { header: true, columns }));
console.log(`Wrote ${domestic.size} airports under ${airports.length} codes to ${target}.`);
