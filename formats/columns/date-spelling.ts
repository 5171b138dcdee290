import { compileDateFormat, type DateFinder } from '../values/date-format.ts';
import { readDate, TIME_AFTER_DATE, YEARLESS_DATE } from '../values/dates.ts';
import { mostly } from './value-tests.ts';

/** How a column writes its dates. */
export interface DateSpelling {
  /** What the user is told. Undefined for the spellings that the calendar reads as they stand. */
  format?: string;
  respell?: (text: string) => string;
}

const MOST_TRIED = 100;

const timeAfterDate = new RegExp(TIME_AFTER_DATE);

function isDate(text: string): boolean {
  const date = text.replace(timeAfterDate, '');
  return YEARLESS_DATE.test(date) || Object.values(readDate(date)).some(Boolean);
}

function spelling(format: string, find: DateFinder | undefined): Required<DateSpelling> {
  return { format, respell: (text) => find?.(text) ?? text };
}

const formatted = (format: string): Required<DateSpelling> => spelling(format, compileDateFormat(format));

/** These leave the order of day and month open, for the whole table to decide. */
const dayAndMonth = (format: string, pattern: RegExp): Required<DateSpelling> =>
  spelling(format, (text) => pattern.exec(text)?.slice(1).join('/'));

/** The first that fits is the one. Digits that spell a date are no Unix time, and a full date has a month in it. */
const SPELLINGS: DateSpelling[] = [
  ...['yyyyMMddHHmmss', 'yyyyMMddHHmm', 'yyyyMMddHH'].map(formatted),
  {},
  ...['yyyy-MM-dd', 'yyyyMMdd', 'ddMMMyyyy', 'd MMM yyyy', 'MMM d yyyy', 'MMM d HH:mm:ss z yyyy'].map(formatted),
  dayAndMonth('a day, a month and a year', /(?<!\d)(\d\d?)[-/._](\d\d?)[-/._](\d{4})(?!\d)/),
  dayAndMonth('a day, a month and a year', /^(\d\d?)(\d\d)((?:19|20)\d\d)$/),
  ...['MMddHHmm', 'yyyyMM', 'yyyy-MM', 'MMM yyyy', 'MM/yyyy'].map(formatted),
];

/** Undefined if the values are not dates. `format` is that of `--date-format`, which is tried first. */
export function dateSpellingOf(all: string[], format: string | undefined): DateSpelling | undefined {
  const values = all.filter((_, at) => at % Math.ceil(all.length / MOST_TRIED) === 0);
  const find = format === undefined ? undefined : compileDateFormat(format);
  if (format && find && mostly(values, (text) => find(text) !== undefined, 0.5)) return spelling(format, find);
  const fits = ({ respell }: DateSpelling): boolean =>
    respell ? mostly(values, (text) => respell(text) !== text && isDate(respell(text))) : mostly(values, isDate, 0.5);
  return SPELLINGS.find(fits);
}
