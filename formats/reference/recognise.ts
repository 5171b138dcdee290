import type { ListName } from '../../model/workflow/choices.ts';
import { KIND_FORMATS } from '../kinds.ts';
import { UnusableFileError } from '../refusals.ts';
import { hasColumn, sampleValues } from '../tables/columns.ts';
import type { FileTable } from '../tables/file-table.ts';
import type { Recogniser } from '../tables/recogniser.ts';
import { flatten } from './flatten.ts';
import { findColumns, isPosition, namedColumn, unnested } from './list-columns.ts';
import type { FieldNames, ListField, ListFormat, ListOptions } from './list.ts';
import { AIRPORT_FIELDS, CARRIER_CODES, CARRIER_NAMES, CODES, POINTS, STATION_CODES, STATION_FIELDS } from './names.ts';

export const LIST_FORMATS: ListFormat[] = Object.values(KIND_FORMATS).flatMap(({ lists }) => lists);

export const LIST_NEEDS =
  "A list needs a code (CODE, IATA, AIRPORT, CARRIER or a station's ID) beside a name (NAME or DESCRIPTION), " +
  'or LATITUDE and LONGITUDE, or for airports a CITY, a STATE or an AIRPORT_ID. ' +
  'Name other columns by header or position, as in --column code=HEADER --column name=2';

const STATION_MARKS = [...STATION_CODES, 'STATION_NAME', 'STATION_TYPE', 'NEARBY_STATIONS', 'SLOTS', 'DPCAPACITY'];
const AIRPORT_MARKS = ['AIRPORT', 'AIRPORT_CODE', 'AIRPORT_NAME', 'AIRPORT_ID', 'FAA'];

export function listRecogniser({ columns = {} }: ListOptions = {}): Recogniser {
  const given = Object.values(columns).filter(Boolean);
  const hasGiven = (cells: string[]): boolean =>
    given.length > 0 &&
    cells.filter((cell) => cell.trim() !== '').length > 1 &&
    given.every((name) => namedColumn(cells, name) !== undefined);
  // Any row has a column at a position. If the user gives only those, a row with a number in it is not the header.
  const onlyPositions = given.every(isPosition);
  const isGivenHeader = (cells: string[]): boolean =>
    hasGiven(cells) && !(onlyPositions && cells.some((cell) => /^\W*\d/.test(cell)));
  const byPosition: Recogniser['headerless'] = (cells) =>
    onlyPositions && hasGiven(cells)
      ? { name: '--column', header: cells.map((_, at) => `column ${at + 1}`) }
      : undefined;
  return {
    contents: 'airports, carriers or stations',
    needs: LIST_NEEDS,
    isHeader: (cells) => {
      if (Object.values(KIND_FORMATS).some(({ rulesOutList }) => rulesOutList(cells))) return false;
      const header = cells.map(unnested);
      return (
        isGivenHeader(cells) ||
        hasCodeAnd(header, { ...AIRPORT_FIELDS, code: CODES }, ['id', 'name', 'description', 'city', 'state']) ||
        hasCodeAnd(header, STATION_FIELDS, ['name'])
      );
    },
    headerless: (cells) => LIST_FORMATS.map(({ headerless }) => headerless?.(cells)).find(Boolean) ?? byPosition(cells),
    flatten,
  };
}

/** Whether a header has a code, and beside it a position or one of the facts. */
function hasCodeAnd(header: string[], names: FieldNames, facts: ListField[]): boolean {
  const factNames = [...POINTS, ...[...facts, 'latitude' as const].flatMap((field) => names[field] ?? [])];
  const code = header.findIndex((cell) => hasColumn([cell], names.code ?? []) && !hasColumn([cell], factNames));
  const at = code >= 0 ? code : header.findIndex((cell) => hasColumn([cell], names.code ?? []));
  return at >= 0 && hasColumn(header.toSpliced(at, 1), factNames);
}

export function formatOf(table: FileTable, options: ListOptions): ListFormat {
  const name = options.kind ?? listNameOf(table, options);
  const format = LIST_FORMATS.find((one) => one.name === name);
  if (!format) throw new Error(`No kind reads lists of ${name}.`);
  return format;
}

/** All of BTS's lookup tables have the columns Code and Description, so their values have to tell them apart. */
function listNameOf(table: FileTable, options: ListOptions): ListName {
  const { header } = table;
  if (hasColumn(header, [...CARRIER_CODES, ...CARRIER_NAMES, 'CARRIER', 'AIRLINE'])) return 'carriers';
  if (hasColumn(header, AIRPORT_MARKS)) return 'airports';
  if (hasColumn(header, STATION_MARKS)) return 'stations';
  const columns = findColumns(table, { fields: AIRPORT_FIELDS }, options.columns);
  const mostly = (field: ListField, pattern: RegExp): boolean => {
    const values = sampleValues(table, columns.get(field) ?? -1).filter(Boolean);
    return values.filter((value) => pattern.test(value)).length > values.length / 2;
  };
  const placed = columns.has('latitude') || columns.has('latlon') || columns.has('lonlat');
  // An airport's code has a letter in it, and its ID five digits.
  if (placed && mostly('code', /^\d{1,4}([.,]\d+)?$/)) return 'stations';
  if (!hasColumn(header, [...CODES, 'ICAO', 'ICAO_CODE']) && !mostly('code', /^[a-z]{2,3}$/i)) return 'stations';
  if (placed || columns.has('city') || columns.has('state')) return 'airports';
  if (mostly('description', /^.+, .+: .{4,}/)) return 'airports';
  // BTS has more carriers with three characters than one would think, but never a list of nothing else.
  const codes = sampleValues(table, columns.get('code') ?? -1);
  const short = codes.filter((code) => /^(?!\d+$)[a-z\d]{2}$/i.test(code)).length;
  if (short > codes.length / 5) return 'carriers';
  if (mostly('code', /^(?!\d+$)[a-z\d]{3,4}$/i)) return 'airports';
  throw new UnusableFileError(
    table.name,
    'its codes look like neither airports, carriers nor stations',
    `If it is such a list, say which with --kind. ${LIST_NEEDS}`,
  );
}
