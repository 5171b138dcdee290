import { listSome, shellWord } from '../../util/words.ts';
import { plainName } from '../tables/columns.ts';
import type { FileTable } from '../tables/file-table.ts';
import { filledValues, headerAt, pointColumns, type ListColumns } from './list-columns.ts';
import type { ListField, ListFormat } from './list.ts';

/** Says which columns are used, as what, and which are not. `codes` are those that may be the code. */
export function accountOf(table: FileTable, format: ListFormat, columns: ListColumns, codes: number[]): string {
  const roleOf = (field: ListField): string => (field === 'latlon' || field === 'lonlat' ? 'position' : field);
  const used = [...columns].map(([field, index]) => {
    const headers = (field === 'code' ? codes : [index]).map((at) => headerAt(table, at)).join(' or ');
    return plainName(headers) === roleOf(field) ? headers : `${headers} as ${roleOf(field)}`;
  });
  const taken = new Set([...columns.values(), ...codes]);
  const spare = [...table.header.keys()].filter(
    (at) => !taken.has(at) && filledValues(table, at).length + (table.header[at]?.length ?? 0) > 0,
  );
  const sentences = [`Used ${used.join(', ')}.`];
  const unused = spare.map((at) => headerAt(table, at));
  if (unused.length > 0) sentences.push(`Not used: ${listSome(unused, 40)}.`);
  if (format.fields.latitude && spare.length > 0 && !hasPosition(columns)) sentences.push(positionHint(table, spare));
  return sentences.join(' ').trim();
}

function hasPosition(columns: ListColumns): boolean {
  return (columns.has('latitude') && columns.has('longitude')) || columns.has('latlon') || columns.has('lonlat');
}

/** The flags that would use the spare columns which look like coordinates. */
function positionHint(table: FileTable, spare: number[]): string {
  const pair = pointColumns(table).find(({ field }) => !field);
  if (pair) {
    const header = headerAt(table, pair.index);
    const flags = `--column latlon=${shellWord(header)} or --column lonlat=${shellWord(header)}`;
    return `${header} holds two coordinates in an order that cannot be told: give ${flags}.`;
  }
  const decimals = spare.filter((at) => {
    const values = filledValues(table, at);
    return values.filter((value) => /^-?\d{1,3}[.,]\d{3,}$/.test(value)).length > values.length / 2;
  });
  if (decimals.length === 0) return '';
  const headers = listSome(decimals.map((at) => headerAt(table, at)));
  return `If there are coordinates in ${headers}, give --column latitude=HEADER --column longitude=HEADER.`;
}
