import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { parse } from 'csv-parse/sync';
import { metresBetween, type Place } from '../../model/network/network.ts';
import type { ImportedReference, ReferenceAirport } from '../../model/network/reference.ts';
import { once } from '../../util/async.ts';
import { layOver, unknownPlace } from '../reference/place.ts';

export interface AirportTable {
  /** An unknown airport has its code and nothing else. */
  describe: (code: string) => Place;
  knows: (code: string) => boolean;
  /** The latest code of a BTS airport ID. */
  codeOf: (id: number) => string | undefined;
  codes: ReadonlyMap<number, string>;
  /** The usual code of the airport with this ICAO code, unless an imported list has an airport under that very code. */
  codeOfIcao: (icao: string) => string | undefined;
  /** The imported entries that move one of BTS's airports far away. */
  far: ReadonlySet<ReferenceAirport>;
  /** A digest of what IDs and ICAO codes stand for, which is all of the table that can change how a file reads. */
  idVersion: string;
}

/** An airport whose ICAO code has changed has several, the current one first. */
type ShippedAirport = ReferenceAirport & { icaoCodes: string[] };

const shipped = once(readShipped);

async function readShipped(): Promise<ShippedAirport[]> {
  const text = await readFile(createRequire(import.meta.url).resolve('#root/data/airports.csv'), 'utf8');
  // Every reading waits for this table, and the parser takes several times as long as a split. Few lines need it.
  const cellsOf = (line: string): string[] => (line.includes('"') ? parse(line).flat() : line.split(','));
  const number = (cell: string | undefined): number | null => (cell ? Number(cell) : null);
  return text
    .trimEnd()
    .split(/\r?\n/)
    .slice(1)
    .map(cellsOf)
    .map(([id, code = '', name, city, state, latitude, longitude, timeZone, former, country, icao]) => ({
      id: number(id),
      code,
      name: name || null,
      city: city || null,
      state: state || null,
      latitude: number(latitude),
      longitude: number(longitude),
      timeZone: timeZone || null,
      former: former === '1',
      country: country || null,
      icao: icao?.slice(0, 4) || null,
      icaoCodes: icao ? icao.split(' ') : [],
    }));
}

/** The table that ships with flightgraph, with a dataset's imports laid over it. */
export function loadAirportTable(imported: ImportedReference): Promise<AirportTable> {
  return imported.airports.length === 0 ? shippedTable() : tableWith(imported.airports);
}

/** An airport that a list puts this far from BTS's position is another one with the same code. */
export const FAR_KILOMETRES = 100;

const SAME_ZONE_METRES = 20_000;

function isMoved(known: ReferenceAirport | undefined, listed: ReferenceAirport): boolean {
  return known?.id != null && (metresBetween(known, listed) ?? 0) > 1000 * FAR_KILOMETRES;
}

const shippedTable = once(() => tableWith([]));

async function tableWith(imported: readonly ReferenceAirport[]): Promise<AirportTable> {
  const byCode = new Map<string, ReferenceAirport>();
  const byId = new Map<number, ReferenceAirport>();
  const [own, far] = [await shipped(), new Set<ReferenceAirport>()];
  for (const [at, entry] of [...own, ...imported].entries()) {
    const holder = byCode.get(entry.code);
    const sameAirport = holder && (entry.id === null || holder.id === null || holder.id === entry.id);
    // A code that one airport gave up and another took means the one that has it now.
    if (entry.former && holder && !holder.former && !sameAirport) continue;
    // An airport keeps what is known of it when its code changes, and inherits nothing from the code's last holder.
    const older = sameAirport ? holder : byId.get(entry.id ?? NaN);
    if (at >= own.length && isMoved(older, entry)) far.add(entry);
    // The zones of the shipped table are exact, and those of a list are not near a border.
    const isKnown = at >= own.length && older?.timeZone && (metresBetween(older, entry) ?? Infinity) < SAME_ZONE_METRES;
    const listed = isKnown ? { ...entry, timeZone: older.timeZone } : entry;
    const airport = older ? layOver<ReferenceAirport>({ ...older, former: false }, listed) : entry;
    byCode.set(entry.code, airport);
    if (entry.id !== null && !entry.former) byId.set(entry.id, airport);
  }
  const codes = new Map([...byId].sort(([a], [b]) => a - b).map(([id, { code }]) => [id, code]));
  const byIcao = new Map<string, string>();
  for (const { code, icaoCodes } of own) for (const icao of icaoCodes) if (!byCode.has(icao)) byIcao.set(icao, code);
  return {
    describe: (code) => {
      const known = byCode.get(byIcao.get(code) ?? code) ?? unknownPlace(code);
      const { name, city, state, latitude, longitude, timeZone, country = null, icao = null } = known;
      return { code, name, city, state, latitude, longitude, timeZone, country, icao };
    },
    knows: (code) => byCode.has(code) || byIcao.has(code),
    codeOfIcao: (icao) => byIcao.get(icao),
    codeOf: (id) => codes.get(id),
    codes,
    far,
    idVersion: createHash('sha256')
      .update([...codes, ...byIcao].join('\n'))
      .digest('hex')
      .slice(0, 16),
  };
}
