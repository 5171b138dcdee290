import { NOTHING_IMPORTED, type ReferenceAirport } from '../../model/network/reference.ts';
import { listSome } from '../../util/words.ts';
import { type List, type ListFormat, warnOfFaults, type WarnOfLines } from '../reference/list.ts';
import { AIRPORT_FIELDS } from '../reference/names.ts';
import { positionIn } from '../reference/position.ts';
import { airportIdIn, airportIn, type ListedAirport, withoutHistory } from './airport-rows.ts';
import { FAR_KILOMETRES, loadAirportTable } from './airport-table.ts';

export const AIRPORT_LIST: ListFormat = {
  name: 'airports',
  fields: AIRPORT_FIELDS,
  severalCodes: false,
  fits: { id: areBtsIds },
  headerless: openFlightsAirports,
  read: async (list, warn) => {
    const airports = await airportsOf(list, warn);
    return { entries: airports.length, table: { airports } };
  },
  merge: (older, newer) => ({ airports: mergeAirports(older.airports, newer.airports) }),
};

/** Other publishers number their airports too, and their numbers must not be taken for BTS's. */
function areBtsIds(values: string[]): boolean {
  return values.filter((value) => airportIdIn(value) === undefined).length <= values.length / 10;
}

async function airportsOf({ rows }: List, warn: WarnOfLines): Promise<ReferenceAirport[]> {
  const shipped = await loadAirportTable(NOTHING_IMPORTED);
  const airports: ListedAirport[] = [];
  const [uncoded, unplaced, repeated]: [number[], number[], number[]] = [[], [], []];
  const lines = new Map<string, number>();
  const seen = new Set<string>();
  for (const row of rows) {
    // BTS's lookup table of IDs has them in its code column.
    const idAsCode = airportIdIn(row.code);
    const code = idAsCode ? shipped.codeOf(idAsCode) : row.code?.toUpperCase();
    if (!code) {
      uncoded.push(row.line);
      continue;
    }
    const { airport, badCoordinates } = airportIn({ ...row, id: idAsCode ? row.code : row.id }, code);
    airports.push(airport);
    if (badCoordinates) unplaced.push(row.line);
    if (airport.id === null && seen.has(code)) repeated.push(row.line);
    lines.set(code, row.line);
    seen.add(code);
  }
  warnOfFaults(warn, 'airport', { uncoded, unplaced, repeated });
  const entries = withoutHistory(airports);
  const { far } = await loadAirportTable({ ...NOTHING_IMPORTED, airports: entries });
  const codes = [...far].map(({ code }) => code);
  const what = `passed over ${listSome(codes, 40)}, as another airport than BTS's of that code, over ${FAR_KILOMETRES} km away,`;
  warn(
    what,
    codes.map((code) => lines.get(code) ?? 0),
  );
  return entries.filter((entry) => !far.has(entry));
}

/**
 * Airports stay a list in which later entries win field by field, so an older entry goes only when a newer one for the
 * same airport and code says all that it said.
 */
function mergeAirports(older: ReferenceAirport[], newer: ReferenceAirport[]): ReferenceAirport[] {
  const keyOf = ({ id, code }: ReferenceAirport): string => `${id ?? ''} ${code}`;
  const replacements = new Map(newer.map((airport) => [keyOf(airport), airport]));
  const stillNeeded = (airport: ReferenceAirport): boolean => {
    const replacement = replacements.get(keyOf(airport));
    const fields = ['name', 'city', 'state', 'country', 'latitude'] as const;
    return !replacement || fields.some((field) => airport[field] != null && replacement[field] == null);
  };
  return [...older.filter(stillNeeded), ...newer];
}

/** OpenFlights' airports.dat has no header. Its first column is OpenFlights' own number, which is not a BTS ID. Older copies end after DST or the time zone. */
const OPENFLIGHTS_HEADER = [
  ...['OpenFlights ID', 'Name', 'City', 'Country', 'IATA', 'ICAO', 'Latitude', 'Longitude'],
  ...['Altitude', 'UTC offset', 'DST', 'Time zone', 'Type', 'Source'],
];

const OPENFLIGHTS_WIDTHS = [11, 12, 14];
const OPENFLIGHTS_SHAPE = [/^\d+(\.0)?$/, /\p{L}/u, /^/, /^\D*$/, /^(\w{3}|\\N|)$/, /^(\w{3,4}|\\N|)$/];

function openFlightsAirports(row: string[]): { name: string; header: string[] } | undefined {
  const cells = row.map((cell) => cell.trim());
  // A delimiter at the end of the line adds an empty cell.
  const width = OPENFLIGHTS_WIDTHS.findLast(
    (usual) => cells.length === usual || (cells.length === usual + 1 && !cells[usual]),
  );
  const { position } = positionIn({ latitude: cells[6], longitude: cells[7] });
  const fits = width && position && OPENFLIGHTS_SHAPE.every((shape, at) => shape.test(cells[at] ?? ''));
  return fits ? { name: "OpenFlights' airports.dat", header: OPENFLIGHTS_HEADER.slice(0, width) } : undefined;
}
