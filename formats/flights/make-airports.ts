/**
 * Makes data/airports.csv from BTS's Master Coordinate table and OurAirports' airports.csv. After `npm run build`:
 * `node dist/formats/flights/make-airports.js T_MASTER_CORD.csv airports.csv`.
 */
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import { find as zonesAt } from 'geo-tz/all';
import { metresBetween } from '../../model/network/network.ts';
import type { ReferenceAirport } from '../../model/network/reference.ts';
import { readList } from '../reference/read-list.ts';
import { listRecogniser } from '../reference/recognise.ts';
import { eachTable } from '../tables/each-table.ts';
import { withWorkspace } from '../workspace.ts';
import { airportIn, type ListedAirport, withoutHistory } from './airport-rows.ts';

/** Two airports of one code that lie further apart are not the same. One that has moved to a new site stays within this. */
const SAME_AIRPORT_METRES = 60_000;

type OurAirport = Partial<Record<string, string>>;

async function readMasterCoordinates(path: string): Promise<ReferenceAirport[]> {
  const scratch = await mkdtemp(join(tmpdir(), 'flightgraph-airports-'));
  const rows: ListedAirport[] = [];
  await withWorkspace({ scratch }, (workspace) =>
    eachTable({ name: path, path }, listRecogniser(), workspace, async (table) => {
      for (const row of (await readList(table)).rows) if (row.code) rows.push(airportIn(row, row.code).airport);
    }),
  ).finally(() => rm(scratch, { recursive: true }));
  if (!rows.some(({ country }) => country)) throw new Error(`${path} needs the column AIRPORT_COUNTRY_CODE_ISO.`);
  return withoutHistory(rows);
}

function airportOf(row: OurAirport, code: string): ReferenceAirport {
  const { name, municipality, iso_country: country, iso_region: region } = row;
  const place = { name, city: municipality || undefined, state: country === 'US' ? region : undefined, country };
  return airportIn({ line: 0, codes: {}, ...place, latitude: row.latitude_deg, longitude: row.longitude_deg }, code)
    .airport;
}

/** Gives BTS's airports their ICAO codes, and adds those with scheduled flights whose code BTS does not have. */
function addOurAirports(airports: ReferenceAirport[], rows: OurAirport[]): void {
  const byCode = new Map(airports.map((airport) => [airport.code, airport]));
  const taken = new Set<string>();
  const open = rows.filter(({ type }) => type !== 'closed');
  for (const row of open.toSorted((a, b) => Number(!a.iata_code) - Number(!b.iata_code))) {
    // BTS knows a small US airport by the FAA's code.
    const codes = [row.iata_code, row.iso_country === 'US' ? row.local_code : ''].filter((code) => !!code) as string[];
    const [first = ''] = codes;
    if (codes.length === 0) continue;
    const listed = airportOf(row, first);
    let airport = codes
      .map((code) => byCode.get(code))
      .find((known) => !known?.former && (metresBetween(known, listed) ?? Infinity) < SAME_AIRPORT_METRES);
    if (!airport && row.scheduled_service === 'yes' && /^[A-Z]{3}$/.test(row.iata_code ?? '') && !byCode.has(first)) {
      airports.push((airport = listed));
      byCode.set(first, listed);
    }
    if (!airport || airport.icao) continue;
    const icaoCodes = [...new Set([row.icao_code, row.gps_code, row.ident])].filter(
      (code = '') => /^[A-Z]{4}$/.test(code) && !taken.has(code),
    );
    for (const code of icaoCodes) taken.add(code ?? '');
    airport.icao = icaoCodes.join(' ');
  }
}

/** The lookup that ships is small, and wrong near the border of a zone. This one has the borders, but takes some coasts for open sea. */
function exactZoneOf({ latitude, longitude, timeZone }: ReferenceAirport): string | null {
  const zones =
    latitude === null || longitude === null
      ? []
      : zonesAt(latitude, longitude).filter((zone) => !zone.startsWith('Etc/'));
  return zones.find((zone) => zone === timeZone) ?? zones[0] ?? timeZone;
}

const [masterPath, ourPath] = process.argv.slice(2);
if (!masterPath || !ourPath)
  throw new Error("Give the paths of the Master Coordinate table and of OurAirports' airports.csv.");

const airports = await readMasterCoordinates(masterPath);
addOurAirports(airports, parse<OurAirport>(await readFile(ourPath), { columns: true }));
const degrees = (value: number | null): number | null => (value === null ? null : Number(value.toFixed(5)));
const rows = airports.map((airport) => ({
  ...airport,
  timeZone: exactZoneOf(airport),
  latitude: degrees(airport.latitude),
  longitude: degrees(airport.longitude),
}));
const columns = [
  'id',
  'code',
  'name',
  'city',
  'state',
  'latitude',
  'longitude',
  'timeZone',
  'former',
  'country',
  'icao',
];
const target = createRequire(import.meta.url).resolve('#root/data/airports.csv');
await writeFile(target, stringify(rows, { header: true, columns }));
console.log(`Wrote ${rows.length} codes to ${target}, ${rows.filter(({ icao }) => icao).length} of them with ICAO's.`);
