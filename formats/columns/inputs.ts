import type { FileColumn, SampledTable, Spelling } from '../tables/file-table.ts';
import { findDecimalMark, parseNumber } from '../values/numbers.ts';
import { cellIn, type Column } from './column.ts';
import { type Unit, UNITS } from './units.ts';
import { mostly } from './value-tests.ts';

/** A column as SQL is to find it. Dates and lengths of time in an unusual spelling arrive in the usual one. */
export function fileColumnOf(name: string, column: Column, spelling: Spelling, holds?: 'dates' | 'spans'): FileColumn {
  const { index, constant, derived } = column;
  const respell = holds === 'dates' ? column.dates()?.respell : holds && holdsSpans(column) ? spanAsNumber : undefined;
  return { name, index, spelling, constant, cellOf: derived?.cellOf, respell };
}

/** Whether a column writes lengths of time as `1:05:12` or `1h 5m`, and not as numbers. */
export const holdsSpans = ({ values }: Column): boolean => mostly(values(), (text) => parseSpan(text) !== undefined);

/** The unit that such lengths arrive in, where their spelling tells it. */
export function spanUnit({ values }: Column): Unit | undefined {
  return mostly(values(), (text) => parseSpan(text)?.isExact === true) ? UNITS.seconds : undefined;
}

const spanAsNumber = (text: string): string => String(parseSpan(text)?.amount ?? text);

/** A column's first values as SQL will get them. */
export function respeltValues(column: Column): string[] {
  const respell = column.dates()?.respell;
  return respell ? column.values().map(respell) : column.values();
}

/** A column's value in each of the table's first rows, for comparing it with other columns. */
export function cellsOf(column: Column, { sample }: SampledTable): string[] {
  return sample.map((cells) => cellIn(column, cells));
}

/** The same as numbers, with NaN for any other value. */
export function amountsOf(column: Column, table: SampledTable): number[] {
  const { mark } = findDecimalMark(column.values(), table.delimiter === ';' ? ',' : '.');
  return cellsOf(column, table).map((text) => parseNumber(spanAsNumber(text), mark) ?? NaN);
}

const CLOCKED = /^(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/;
const WORDED = /^(?:PT)?(?:(\d+) ?h[a-z]*\.? ?)?(?:(\d+) ?m[a-z]*\.? ?)?(?:(\d+) ?s[a-z]*\.?)?$/i;

/**
 * A length of time such as `1:05:12`, `1h 5m 12s` or `PT1H5M`, in seconds. `5:12` gives 312, and `isExact` is false:
 * those may as well be minutes.
 */
function parseSpan(text: string): { amount: number; isExact: boolean } | undefined {
  const [, first, second, third] = CLOCKED.exec(text) ?? [];
  if (first && third === undefined) return { amount: 60 * Number(first) + Number(second), isExact: false };
  const parts = first ? [first, second, third] : WORDED.exec(text)?.slice(1);
  if (!parts?.some(Boolean)) return undefined;
  return { amount: parts.reduce((sum, part) => 60 * sum + Number(part ?? 0), 0), isExact: true };
}
