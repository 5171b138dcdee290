import { sqlName, sqlText } from '../../util/sql.ts';
import type { FileColumn } from '../tables/file-table.ts';
import { TIME_AFTER_DATE } from '../values/dates.ts';
import { DATE_FIELDS, KEY_SEPARATOR } from './calendar.ts';

/** The start of a date as people write it: ISO, Unix milliseconds or seconds, or a spreadsheet's serial number. */
function withoutTime(date: string): string {
  const digits = `regexp_full_match(${date}, '\\d+')`;
  return `CASE
    WHEN strlen(${date}) = 10 AND ${date} LIKE '____-__-__' THEN ${date}
    WHEN ${date} LIKE '____-__-__ __:%' THEN ${date}[:10]
    WHEN contains(${date}, ':') THEN regexp_replace(${date}, ${sqlText(TIME_AFTER_DATE)}, '')
    WHEN strlen(${date}) IN (12, 13) AND ${digits} THEN (${date}::BIGINT // 86400000 * 86400000)::VARCHAR
    WHEN strlen(${date}) IN (9, 10) AND ${digits} THEN (${date}::BIGINT // 86400 * 86400)::VARCHAR
    WHEN regexp_full_match(${date}, '\\d{5}[.,]\\d+') THEN ${date}[:5]
    ELSE ${date} END`;
}

/** SQL for the texts that date a row, as one value. Without its time of day a table has few distinct ones. */
function keyOf(fields: (string | undefined)[]): string {
  const texts = fields.map((field, at) => (field === undefined ? "''" : at === 0 ? withoutTime(field) : field));
  // An enum, which the keys become, cannot be declared with a NUL in a label.
  return `replace(concat(${texts.join(`, ${sqlText(KEY_SEPARATOR)}, `)}), chr(0), '\uFFFD')`;
}

/** The columns `dateKey` and, where rows have an end date, `endKey`. */
export function dateKeyColumns(fileColumns: FileColumn[]): string[] {
  const named = (field: string): string | undefined =>
    fileColumns.some(({ name }) => name === field) ? sqlName(field) : undefined;
  const end = named('endDate');
  return [
    `${keyOf(DATE_FIELDS.map(named))} AS dateKey`,
    ...(end ? [`${keyOf(DATE_FIELDS.map((field) => (field === 'date' ? end : undefined)))} AS endKey`] : []),
  ];
}
