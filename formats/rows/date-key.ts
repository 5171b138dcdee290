import { sqlName, sqlText } from '../../util/sql.ts';
import type { Input } from '../tables/table.ts';
import { TIME_AFTER_DATE } from '../values/dates.ts';
import { DATE_PARTS, KEY_SEPARATOR } from './calendar.ts';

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
function keyOf(parts: (string | undefined)[]): string {
  const texts = parts.map((part, at) => (part === undefined ? "''" : at === 0 ? withoutTime(part) : part));
  // An enum, which the keys become, cannot be declared with a NUL in a label.
  return `replace(concat(${texts.join(`, ${sqlText(KEY_SEPARATOR)}, `)}), chr(0), '\uFFFD')`;
}

/** The columns `dateKey` and, where rows have an end date, `endKey`. */
export function dateKeyColumns(inputs: Input[]): string[] {
  const named = (part: string): string | undefined =>
    inputs.some(({ name }) => name === part) ? sqlName(part) : undefined;
  const end = named('endDate');
  return [
    `${keyOf(DATE_PARTS.map(named))} AS dateKey`,
    ...(end ? [`${keyOf(DATE_PARTS.map((part) => (part === 'date' ? end : undefined)))} AS endKey`] : []),
  ];
}
