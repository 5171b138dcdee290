import { InputError } from '../../model/errors.ts';
import { NOTHING_IMPORTED, type ImportedReference, type ReferenceAirport } from '../../model/reference.ts';
import { counted, listSome } from '../../model/words.ts';
import { withJob, type Part } from '../job.ts';
import { eachTable } from '../tables/each-table.ts';
import { airportIdIn, airportIn, withoutHistory, type ListedAirport } from './airport-list.ts';
import { loadAirportTable } from './airport-table.ts';
import { readList, REFERENCE_LISTS, type List } from './list.ts';
import { mergeStations } from './station-table.ts';

export interface ReferenceReading {
  /** Airports, if a zip or a workbook holds both. */
  kind: 'airports' | 'carriers' | 'stations';
  table: ImportedReference;
  warnings: string[];
}

/** Notes the lines that something is wrong with. */
type Note = (what: string, lines: number[]) => void;

/** Reads a list of airports or of carriers, in any container and dialect that flights can have. */
export function readReference(part: Part, scratch: string): Promise<ReferenceReading> {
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
      table = mergeReference(table, { ...NOTHING_IMPORTED, airports, carriers });
    });
    if (table.airports.length + table.carriers.length === 0) {
      throw new InputError(part.name, 'none of its rows can be used', REFERENCE_LISTS.needs);
    }
    return { kind: table.airports.length > 0 ? 'airports' : 'carriers', table, warnings: job.warnings };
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
  note('found no airport code', uncoded);
  note('left out coordinates that are not decimal degrees', unplaced);
  note('let a repeated code replace the earlier one', repeated);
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
