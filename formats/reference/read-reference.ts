import { InputError } from '../../model/errors.ts';
import type { Place } from '../../model/network/network.ts';
import { NOTHING_IMPORTED, type ImportedReference, type ReferenceAirport } from '../../model/network/reference.ts';
import { counted, listSome } from '../../util/words.ts';
import { withJob, type LocalFile } from '../job.ts';
import { eachTable } from '../tables/each-table.ts';
import { stationCode } from '../trips/codes.ts';
import { airportIdIn, airportIn, withoutHistory, type ListedAirport } from '../flights/airport-list.ts';
import { loadAirportTable } from '../flights/airport-table.ts';
import { readList, REFERENCE_LISTS, type List } from './list.ts';
import { unknownPlace } from './place.ts';
import { mergeStations } from '../trips/station-table.ts';

export interface ReferenceReading {
  /** The first of airports, stations and carriers, if a zip or a workbook holds several. */
  kind: 'airports' | 'carriers' | 'stations';
  table: ImportedReference;
  warnings: string[];
}

/** Notes the lines that something is wrong with. */
type Note = (what: string, lines: number[]) => void;

/** Reads a list of airports, carriers or stations, in any container and dialect that flights can have. */
export function readReference(part: LocalFile, scratch: string): Promise<ReferenceReading> {
  return withJob({ scratch }, async (job) => {
    let table = NOTHING_IMPORTED;
    await eachTable(part, REFERENCE_LISTS, job, async (source) => {
      const list = await readList(source);
      const note: Note = (what, lines) => {
        if (lines.length === 0) return;
        const where = `${lines.length === 1 ? 'line' : 'lines'} ${listSome(lines.map(String))}`;
        job.warnings.push(`${source.name}: ${what} in ${counted(lines.length, 'row')} (${where}).`);
      };
      // A wrong code page shows in the names, so the user should hear of that guess.
      job.warnings.push(
        ...source.guesses.filter((guess) => guess.includes('Windows-1252')).map((guess) => `${source.name}: ${guess}`),
      );
      note('passed over fields that do not fit the header', list.broken);
      const airports = list.kind === 'airports' ? await airportsOf(list, note) : [];
      const carriers = list.kind === 'carriers' ? carriersOf(list, note) : [];
      const stations = list.kind === 'stations' ? stationsOf(list, source.delimiter, note) : [];
      table = mergeReference(table, { airports, carriers, stations });
    });
    const kind = (['airports', 'stations', 'carriers'] as const).find((name) => table[name].length > 0);
    if (!kind) throw new InputError(part.name, 'none of its rows can be used', REFERENCE_LISTS.needs);
    return { kind, table, warnings: job.warnings };
  });
}

function carriersOf({ rows }: List, note: Note): ImportedReference['carriers'] {
  const carriers = rows.map(({ code, name, description }) => ({
    code: code?.toUpperCase(),
    name: name ?? description,
  }));
  note(
    'found no code or no name',
    rows.filter((_, at) => !carriers[at]?.code || !carriers[at].name).map(({ line }) => line),
  );
  return carriers.flatMap(({ code, name }) => (code && name ? [{ code, name }] : []));
}

function stationsOf({ rows }: List, delimiter: string | undefined, note: Note): Place[] {
  const stations = new Map<string, Place>();
  const [uncoded, unplaced, repeated]: [number[], number[], number[]] = [[], [], []];
  for (const row of rows) {
    if (!row.code) {
      uncoded.push(row.line);
      continue;
    }
    const code = stationCode(row.code, delimiter);
    const { airport, badCoordinates } = airportIn(row, code);
    const { name, latitude, longitude } = airport;
    if (badCoordinates) unplaced.push(row.line);
    if (name === null && latitude === null) continue;
    if (stations.has(code)) repeated.push(row.line);
    stations.set(code, { ...unknownPlace(code), name, latitude, longitude });
  }
  noteFaults(note, 'station', { uncoded, unplaced, repeated });
  return [...stations.values()];
}

function noteFaults(note: Note, place: string, lines: Record<'uncoded' | 'unplaced' | 'repeated', number[]>): void {
  note(`found no ${place} code`, lines.uncoded);
  note('left out coordinates that are not decimal degrees', lines.unplaced);
  note('let a repeated code replace the earlier one', lines.repeated);
}

async function airportsOf({ rows }: List, note: Note): Promise<ReferenceAirport[]> {
  const shipped = await loadAirportTable(NOTHING_IMPORTED);
  // Other publishers number their airports too, and their numbers must not be taken for BTS's.
  const ids = rows.flatMap(({ id }) => (id === undefined ? [] : [airportIdIn(id)]));
  const ownIds = ids.filter((id) => id === undefined).length > ids.length / 10;
  const airports: ListedAirport[] = [];
  const [uncoded, unplaced, repeated]: [number[], number[], number[]] = [[], [], []];
  const seen = new Set<string>();
  for (const row of rows) {
    // BTS's lookup table of IDs has them in its code column.
    const idAsCode = airportIdIn(row.code);
    const code = idAsCode ? shipped.codeOf(idAsCode) : row.code?.toUpperCase();
    if (!code) {
      uncoded.push(row.line);
      continue;
    }
    const { airport, badCoordinates } = airportIn(
      { ...row, id: idAsCode ? row.code : ownIds ? undefined : row.id },
      code,
    );
    airports.push(airport);
    if (badCoordinates) unplaced.push(row.line);
    if (airport.id === null && seen.has(code)) repeated.push(row.line);
    seen.add(code);
  }
  noteFaults(note, 'airport', { uncoded, unplaced, repeated });
  return withoutHistory(airports);
}

/**
 * Lays a newer import over an older one. Airports stay a list in which later entries win field by field, so an older
 * entry goes only when a newer one for the same airport and code says all that it said.
 */
export function mergeReference(older: ImportedReference, newer: ImportedReference): ImportedReference {
  const keyOf = ({ id, code }: ReferenceAirport): string => `${id ?? ''} ${code}`;
  const replacements = new Map(newer.airports.map((airport) => [keyOf(airport), airport]));
  const stillNeeded = (airport: ReferenceAirport): boolean => {
    const replacement = replacements.get(keyOf(airport));
    const fields = ['name', 'city', 'state', 'latitude'] as const;
    return !replacement || fields.some((field) => airport[field] !== null && replacement[field] === null);
  };
  const carriers = new Map([...older.carriers, ...newer.carriers].map((carrier) => [carrier.code, carrier]));
  return {
    airports: [...older.airports.filter(stillNeeded), ...newer.airports],
    carriers: [...carriers.values()],
    stations: [...mergeStations([...older.stations, ...newer.stations]).values()],
  };
}
