import { InputError } from '../../model/errors.ts';
import { formatCount } from '../../util/words.ts';
import { KIND_FORMATS } from '../kinds.ts';
import { UnusableFileError, printable } from '../refusals.ts';
import { findColumn, hasColumn, sampleValues } from '../tables/columns.ts';
import type { FileTable } from '../tables/file-table.ts';
import type { Recogniser } from '../tables/recogniser.ts';
import { isMissing } from '../values/missing.ts';
import { unwrap } from '../values/spellings.ts';
import type { List, ListField, ListName, ListRow } from './list.ts';

/** A reference table is held in memory. The Master Coordinate table has about 20,000 rows. */
const MOST_ROWS = 200_000;
const MOST_TEXT = 200;

const CARRIER_CODES = ['UNIQUE_CARRIER', 'OP_UNIQUE_CARRIER', 'CARRIER_CODE', 'AIRLINE_CODE'];
const CARRIER_NAMES = ['UNIQUE_CARRIER_NAME', 'CARRIER_NAME', 'AIRLINE_NAME'];

/** The names that each field goes by, the preferred first. AIRPORT, CARRIER and AIRLINE are a name if not the code. */
const NAMES: Record<ListField, string[]> = {
  code: ['IATA_CODE', 'IATA', 'AIRPORT_CODE', 'CODE', 'FAA', ...CARRIER_CODES, 'AIRPORT', 'CARRIER', 'AIRLINE'],
  id: ['AIRPORT_ID', 'BTS_ID', 'ID'],
  name: ['DISPLAY_AIRPORT_NAME', 'AIRPORT_NAME', 'NAME', ...CARRIER_NAMES, 'AIRPORT', 'AIRLINE', 'CARRIER'],
  description: ['DESCRIPTION'],
  city: ['DISPLAY_AIRPORT_CITY_NAME_FULL', 'CITY', 'CITY_NAME', 'MUNICIPALITY'],
  state: ['AIRPORT_STATE_CODE', 'STATE_CODE', 'STATE', 'ISO_REGION'],
  country: ['AIRPORT_COUNTRY_NAME'],
  latitude: ['LATITUDE', 'LAT', 'LATITUDE_DEG', 'LATITUD', 'STATION_LATITUDE'],
  longitude: ['LONGITUDE', 'LON', 'LNG', 'LONG', 'LONGITUDE_DEG', 'LONGITUD', 'STATION_LONGITUDE'],
  latest: ['AIRPORT_IS_LATEST'],
  closed: ['AIRPORT_IS_CLOSED'],
  sequence: ['AIRPORT_SEQ_ID'],
};

const STATION_CODES = ['STATION_ID', 'STATION_CODE', 'STATION_NUMBER', 'NUM_CICLOE', 'CICLO_ESTACION'];
const STATION_NAMES: Partial<Record<ListField, string[]>> = {
  code: [...STATION_CODES, 'CODE', 'ID'],
  name: ['STATION_NAME', 'NAME', 'NOMBRE', 'ADDRESS'],
  latitude: NAMES.latitude,
  longitude: NAMES.longitude,
};
const STATION_MARKS = [...STATION_CODES, 'STATION_NAME', 'STATION_TYPE', 'NEARBY_STATIONS', 'SLOTS', 'DPCAPACITY'];

export const REFERENCE_LISTS: Recogniser = {
  contents: 'airports, carriers or stations',
  needs:
    "A list needs a code (CODE, IATA, AIRPORT, CARRIER or a station's ID) beside a name (NAME or DESCRIPTION), " +
    'or LATITUDE and LONGITUDE, or for airports a CITY, a STATE or an AIRPORT_ID',
  isHeader: (cells) => {
    if (Object.values(KIND_FORMATS).some(({ rulesOutList }) => rulesOutList(cells))) return false;
    const has = (names: Partial<Record<ListField, string[]>>, facts: ListField[]): boolean => {
      const known = [names.code, ...facts.map((field) => names[field])].flatMap((list) => list ?? []);
      return hasColumn(cells, names.code ?? []) && cells.filter((cell) => hasColumn([cell], known)).length > 1;
    };
    return (
      has(NAMES, ['id', 'name', 'description', 'city', 'state', 'latitude']) || has(STATION_NAMES, ['name', 'latitude'])
    );
  },
};

function columnsOf(table: FileTable, fields: Partial<Record<ListField, string[]>>): Map<ListField, number> {
  const columns = new Map<ListField, number>();
  for (const [field, names] of Object.entries(fields) as [ListField, string[]][]) {
    const taken = [...columns.values()].map((index) => table.header[index] ?? '');
    const index = findColumn(
      table,
      names.filter((name) => !hasColumn(taken, [name])),
    );
    if (index !== undefined) columns.set(field, index);
  }
  return columns;
}

export async function readList(table: FileTable): Promise<List> {
  // A list of a graph's vertices calls an airport's code its ID.
  const general = columnsOf(table, { ...NAMES, code: [...NAMES.code, 'ID'] });
  const list: List = { name: listNameOf(table, general), rows: [], broken: [], delimiter: table.delimiter };
  const columns = list.name === 'stations' ? columnsOf(table, STATION_NAMES) : general;
  for await (const batch of table.rows()) {
    for (const { line, cells, fault } of batch) {
      const row: ListRow = { line };
      for (const [field, index] of columns) {
        const text = printable(
          unwrap(cells[index] ?? '')
            .replace(/\s+/g, ' ')
            .slice(0, MOST_TEXT),
        );
        if (!isMissing(text) || (field === 'code' && list.name === 'carriers' && /^na$/i.test(text))) row[field] = text;
      }
      if (fault) list.broken.push(line);
      else list.rows.push(row);
    }
    if (list.rows.length + list.broken.length > MOST_ROWS) {
      throw new InputError(table.name, `it has over ${formatCount(MOST_ROWS)} rows`, 'Keep the rows that you need');
    }
  }
  return list;
}

/** All of BTS's lookup tables have the columns Code and Description, so their values have to tell them apart. */
function listNameOf(table: FileTable, columns: Map<ListField, number>): ListName {
  const mostly = (field: ListField, pattern: RegExp): boolean => {
    const values = sampleValues(table, columns.get(field) ?? -1).filter(Boolean);
    return values.filter((value) => pattern.test(value)).length > values.length / 2;
  };
  if (hasColumn(table.header, [...CARRIER_CODES, ...CARRIER_NAMES, 'CARRIER', 'AIRLINE'])) return 'carriers';
  const ofAirports = ['AIRPORT', 'AIRPORT_CODE', 'AIRPORT_NAME', 'AIRPORT_ID', 'FAA'];
  if (hasColumn(table.header, ofAirports)) return 'airports';
  if (hasColumn(table.header, STATION_MARKS)) return 'stations';
  // An airport's code has a letter in it, and its ID five digits.
  const numbered = mostly('code', /^\d{1,4}([.,]\d+)?$/) && columns.has('latitude');
  if (numbered || (!hasColumn(table.header, NAMES.code) && !mostly('code', /^[a-z]{2,3}$/i))) return 'stations';
  if (hasColumn(table.header, [...NAMES.latitude, ...NAMES.city, ...NAMES.state])) return 'airports';
  if (mostly('description', /^.+, .+: .{4,}/)) return 'airports';
  // BTS has more carriers with three characters than one would think, but never a list of nothing else.
  const codes = sampleValues(table, columns.get('code') ?? -1);
  const short = codes.filter((code) => /^(?!\d+$)[a-z\d]{2}$/i.test(code)).length;
  if (short > codes.length / 5) return 'carriers';
  if (mostly('code', /^(?!\d+$)[a-z\d]{3,4}$/i)) return 'airports';
  throw new UnusableFileError(
    table.name,
    'its codes look like neither airports, carriers nor stations',
    REFERENCE_LISTS.needs,
  );
}
