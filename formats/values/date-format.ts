// A date format, written as strftime does (%d/%m/%Y) or as Java, Spark and spreadsheets do (dd/MM/yyyy, DD/MM/YYYY).
import { fullYear, numberOfMonth } from './dates.ts';
import { parseClock } from './spellings.ts';

type Part = 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second' | 'half';

/** Gives a text's date as `2021-03-01`, `2021-03` or, without a year, `--03-01`, followed by its time if it has one. */
export type DateFinder = (text: string) => string | undefined;

const DIGITS = '\\d\\d?';

/** The first that fits is taken, so `mm` is the minute only after an hour. */
const TOKENS: [token: RegExp, part: Part | null, pattern: string][] = [
  [/^(%Y|[yY]{4})/, 'year', '\\d{4}'],
  [/^(%y|[yY]{2})/, 'year', '\\d\\d'],
  [/^(%[bB]|[mM]{3,4}|MON|Mon)/, 'month', '\\p{L}{3,}'],
  [/^(%[aAZ]|E+|[dD]{3,4}|z+)/, null, '\\p{L}+'],
  [/^(%-?M|MI|mi)/, 'minute', DIGITS],
  [/^(%-?m|[mM]{1,2})/, 'month', DIGITS],
  [/^(%-?[de]|[dD]{1,2})/, 'day', DIGITS],
  [/^(%-?[HI]|[hH]{1,2}(24)?)/, 'hour', DIGITS],
  [/^(%f|S{3,})/, null, '\\d+'],
  [/^(%S|[sS]{1,2})/, 'second', DIGITS],
  [/^(%p|a|tt)/, 'half', '[ap]\\.?m'],
  [/^(%z|X+)/, null, '(?:Z|[+-][\\d:]+)'],
  [/^'?T'?/, null, 'T'],
  [/^'?Z'?/, null, 'Z'],
  [/^[^\p{L}\d%]+/u, null, '[^\\p{L}\\d]+'],
];

/** Undefined unless the format is well formed, and has a month with a year or a day. The date may be inside a longer text. */
export function compileDateFormat(format: string): DateFinder | undefined {
  const parts: Part[] = [];
  let source = '';
  for (let rest = format.trim().replace('%F', '%Y-%m-%d').replace('%T', '%H:%M:%S'); rest !== '';) {
    const [token, named, pattern] = TOKENS.find(([candidate]) => candidate.test(rest)) ?? [];
    if (!token || !pattern) return undefined;
    const part = named === 'month' && parts.at(-1) === 'hour' && /^mm?(?!m)/i.test(rest) ? 'minute' : named;
    if (part && parts.includes(part)) return undefined;
    // Only the first of several numbers that touch can have lost its zero.
    const exact = pattern === DIGITS && /\\d(\{4\}|\?)?\)$/.test(source) ? '\\d\\d' : pattern;
    source += part ? `(?<${part}>${exact})` : exact;
    if (part) parts.push(part);
    rest = rest.replace(token, '');
  }
  if (!parts.includes('month') || !(parts.includes('year') || parts.includes('day'))) return undefined;
  const pattern = new RegExp(`(?<!\\d)${source}(?!\\d)`, 'iu');
  return (text) => {
    const found = pattern.exec(text)?.groups;
    return found && spell(found, text);
  };
}

function spell(found: Partial<Record<Part, string>>, text: string): string | undefined {
  const { year, month = '', day, hour, minute = '0', second = '0', half } = found;
  const pad = (value: string | number): string => String(value).padStart(2, '0');
  const monthNumber = Number(month) || numberOfMonth(month);
  if (!(monthNumber <= 12) || Number(day) > 31 || Number(day) < 1 || Number(hour) > 24 || Number(minute) > 59) {
    return undefined;
  }
  const date = [year ? fullYear(Number(year)) : '-', pad(monthNumber), ...(day ? [pad(day)] : [])].join('-');
  if (hour !== undefined) return `${date} ${pad(hour)}:${pad(minute)}:${pad(second)}${half ? ` ${half}` : ''}`;
  // A format need not spell out a time that ends the text.
  return parseClock(text) === undefined ? date : `${date} ${text.slice(text.search(/\d\d?:\d\d/))}`;
}
