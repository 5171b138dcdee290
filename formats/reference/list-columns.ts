import { listSome } from '../../util/words.ts';
import { printable, quoted, UnusableFileError } from '../refusals.ts';
import { findColumn, plainName, sampleValues } from '../tables/columns.ts';
import type { FileTable } from '../tables/file-table.ts';
import { isMissing } from '../values/missing.ts';
import type { ListField, ListFormat, ListOptions } from './list.ts';
import { COORDINATES } from './names.ts';
import { pairIn, pointIn } from './position.ts';

/** The position of each field's column. */
export type ListColumns = Map<ListField, number>;

const POSITION_FIELDS: ListField[] = ['latitude', 'longitude', 'latlon', 'lonlat'];

export function filledValues(table: FileTable, index: number): string[] {
  return sampleValues(table, index).filter((value) => !isMissing(value));
}

/** A header as it is shown, and as `--column` takes it. One that is empty goes by its position. */
export function headerAt({ header }: FileTable, index: number): string {
  return printable(header[index]?.trim().slice(0, 100) ?? '') || String(index + 1);
}

export const isPosition = (given: string): boolean => /^\d+$/.test(given);

/** The column that a user means by a position from 1, or by a header. */
export function namedColumn(header: string[], given: string): number | undefined {
  const tests: ((name: string, index: number) => boolean)[] = [
    (_, index) => isPosition(given) && index + 1 === Number(given),
    (name) => name.trim() === given,
    (name) => plainName(name) === plainName(given),
  ];
  return tests.map((test) => header.findIndex(test)).find((index) => index >= 0);
}

/** What a nested header such as `location.lat` or `name.en` stands for, if the list has no plainer column for it. */
export function unnested(header: string): string {
  const [first = '', ...inner] = header.split('.');
  const last = inner.at(-1) ?? '';
  if ([...COORDINATES.latitude, ...COORDINATES.longitude].includes(last.toUpperCase())) return last;
  if (plainName(first) === 'geometry') return { x: 'longitude', y: 'latitude' }[last] ?? header;
  return plainName(first) === 'name' ? first : header;
}

/** The user's word comes first, then the columns' names, and for a position in one cell their values. */
export function findColumns(
  table: FileTable,
  { fields, fits, severalCodes }: Pick<ListFormat, 'fields'> & Partial<ListFormat>,
  named: ListOptions['columns'] = {},
): ListColumns {
  const columns: ListColumns = new Map();
  for (const [field, given] of Object.entries(named) as [ListField, string][]) {
    if (given === '') continue;
    const index = namedColumn(table.header, given);
    if (index === undefined) {
      const cause = `it has no column ${quoted(given)}. Its columns are ${listSome(table.header.map(printable), 30)}`;
      throw new UnusableFileError(table.name, cause, `Give one of them as the ${field}'s with --column`);
    }
    if (field in fields || (POSITION_FIELDS.includes(field) && fields.latitude)) columns.set(field, index);
  }
  const inOneCell = columns.has('latlon') || columns.has('lonlat');
  for (const [field, names] of Object.entries(fields) as [ListField, string[]][]) {
    if (field in named || (inOneCell && POSITION_FIELDS.includes(field))) continue;
    // Where places have only names, the user names their column as the code too.
    const taken = [...columns].filter(([other]) => !(severalCodes && field === 'name' && other === 'code'));
    const header = table.header.map((name, at) => (taken.some(([, index]) => index === at) ? '' : name));
    const wanted = names.map(plainName);
    const index =
      findColumn({ ...table, header }, names) ?? header.findIndex((name) => wanted.includes(plainName(unnested(name))));
    if (index >= 0 && (fits?.[field]?.(filledValues(table, index)) ?? true)) columns.set(field, index);
  }
  if (fields.latitude && !POSITION_FIELDS.some((field) => columns.has(field) || field in named)) {
    const found = pointColumns(table).find(({ field }) => field);
    if (found?.field) columns.set(found.field, found.index);
  }
  return columns;
}

/** The columns with both coordinates in one cell. Two bare numbers have a field only if one is too large for a latitude. */
export function pointColumns(table: FileTable): { index: number; field: ListField | undefined }[] {
  return table.header.flatMap((_, index) => {
    const values = filledValues(table, index).map((value) => value.slice(0, 200).replace(/\s+/g, ' '));
    const pairs = values.map(pairIn).filter(Boolean);
    if (values.filter(pointIn).length > values.length / 2) return [{ index, field: 'latlon' }];
    if (pairs.length <= values.length / 2) return [];
    const [first, second] = [0, 1].map((at) => pairs.some((pair) => Math.abs(Number(pair?.[at])) > 90));
    return [{ index, field: first === second ? undefined : first ? 'lonlat' : 'latlon' }];
  });
}
