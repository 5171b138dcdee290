import { isMissing } from './missing.ts';
import { parseNumber, type DecimalMark } from './numbers.ts';

/** A spreadsheet writes its flags in its own language. */
const TRUE = /^(t|true|y|yes|wahr|vrai|verdadero|s[ií]|sim|ja|oui)$/i;
const FALSE = /^(f|false|n|no|falsch|faux|falso|n[aã]o|nein|non)$/i;

/** Hours, minutes, seconds and `a` or `p`, alone or after a date. It is valid in JavaScript and in DuckDB. */
export const TIME_OF_DAY =
  '(?:^|[\\sT])(\\d{1,2}):(\\d\\d)(?::(\\d\\d(?:[.,]\\d+)?))?_(?:([ap])\\.?_m\\.?)?_(?:Z|UTC|[+-]\\d\\d(?::?\\d\\d)?)?$'.replaceAll(
    '_',
    '[\\s\u00A0\u202F]*',
  );

const LONGEST_TIME = 60;
const timeOfDay = new RegExp(TIME_OF_DAY, 'i');

/** A time of day as HHMM. Seconds and a zone are dropped. */
export function parseClock(text: string): number | undefined {
  const [, hours, minutes, , half] = timeOfDay.exec(text.slice(-LONGEST_TIME)) ?? [];
  if (hours === undefined || (half && Number(hours) > 12)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  return 100 * hour + Number(minutes);
}

/** The same as the seconds since midnight, for a text that `parseClock` reads. */
export function secondsOfDay(text: string): number {
  const [clock = NaN, seconds = '0'] = [parseClock(text), timeOfDay.exec(text.slice(-LONGEST_TIME))?.[3]];
  return 3600 * Math.floor(clock / 100) + 60 * (clock % 100) + Number(seconds.replace(',', '.'));
}

const PARSERS = {
  number: parseNumber,
  // Degrees have no thousands, so either mark is the decimal one.
  degrees: (text: string) => parseNumber(text.replace(',', '.'), '.'),
  clock: (text: string, mark: DecimalMark) => parseClock(text) ?? parseNumber(text, mark),
  flag: (text: string, mark: DecimalMark) => (TRUE.test(text) ? 1 : FALSE.test(text) ? 0 : parseNumber(text, mark)),
};

/** Without the padding of spaces or of ClickHouse's zero bytes, line breaks, and the `="0730"` or `'0730` that keeps a spreadsheet from dropping zeros. */
export function unwrap(cell: string): string {
  const text = (cell.endsWith('\0') ? cell.replace(/\0+$/, '') : cell)
    .replace(/[\r\n]+/g, ' ')
    .trim()
    .normalize();
  return text.startsWith('=') || text.startsWith("'") ? text.replace(/^="(.*)"$|^'([^']*)'?$/, '$1$2') : text;
}

/** A cell as a number: null if it is missing, undefined if it cannot be read. */
export function parseCell(cell: string, spelling: keyof typeof PARSERS, mark: DecimalMark): number | null | undefined {
  const text = unwrap(cell);
  return isMissing(text) ? null : PARSERS[spelling](text, mark);
}
