import { isMissing } from './missing.ts';
import { parseNumber, type DecimalMark } from './numbers.ts';

/** A spreadsheet writes its flags in its own language. */
const TRUE = /^(t|true|y|yes|wahr|vrai|verdadero)$/i;
const FALSE = /^(f|false|n|no|falsch|faux|falso)$/i;

/** Hours, minutes, seconds and `a` or `p`, alone or after a date. It is valid in JavaScript and in DuckDB. */
export const TIME_OF_DAY =
  '(?:^|[\\sT])(\\d{1,2}):(\\d\\d)(?::(\\d\\d(?:[.,]\\d+)?))?_(?:([ap])\\.?_m\\.?)?_(?:Z|UTC|[+-]\\d\\d(?::?\\d\\d)?)?$'.replaceAll(
    '_',
    '[\\s\u00A0\u202F]*',
  );

const LONGEST_TIME = 60;
const timeOfDay = new RegExp(TIME_OF_DAY, 'i');

/** A time of day as HHMM. Seconds and a zone are dropped, since times are local labels. */
export function parseClock(text: string): number | undefined {
  const [, hours, minutes, , half] = timeOfDay.exec(text.slice(-LONGEST_TIME)) ?? [];
  if (hours === undefined || (half && Number(hours) > 12)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  return 100 * hour + Number(minutes);
}

const PARSERS = {
  number: parseNumber,
  // Degrees have no thousands, so either mark is the decimal one.
  degrees: (text: string) => parseNumber(text.replace(',', '.'), '.'),
  clock: (text: string, mark: DecimalMark) => parseClock(text) ?? parseNumber(text, mark),
  flag: (text: string, mark: DecimalMark) => (TRUE.test(text) ? 1 : FALSE.test(text) ? 0 : parseNumber(text, mark)),
};

/** Without the padding, and the `="0730"` or `'0730` that keeps a spreadsheet from dropping zeros. */
export function unwrap(cell: string): string {
  const text = cell.trim().normalize();
  return text.startsWith('=') || text.startsWith("'") ? text.replace(/^="(.*)"$|^'([^']*)'?$/, '$1$2') : text;
}

/** A cell as a number: null if it is missing, undefined if it cannot be read. */
export function parseCell(cell: string, spelling: keyof typeof PARSERS, mark: DecimalMark): number | null | undefined {
  const text = unwrap(cell);
  return isMissing(text) ? null : PARSERS[spelling](text, mark);
}
