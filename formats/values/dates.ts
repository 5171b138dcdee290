import { DAY_MS } from '../../model/calendar/zones.ts';

export interface CalendarDate {
  year: number;
  month: number;
  /** Null where only the month is known. */
  day: number | null;
}

export type DateOrder = 'month-first' | 'day-first';

/** What a date's text says under each order. Most spellings say the same under all. */
export type DateReadings = Record<DateOrder | 'year-first', CalendarDate | undefined>;

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const SPANISH = 'enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre'.split(' ');
const PORTUGUESE = 'janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro'.split(
  ' ',
);
export const WEEKDAYS = 'monday tuesday wednesday thursday friday saturday sunday'.split(' ');

/** The time of day after a date. It is valid in JavaScript and in DuckDB. */
export const TIME_AFTER_DATE = '(,?\\s+|T)\\d\\d?:\\d\\d.*$';

export function calendarDate(year: number, month: number, day: number | null): CalendarDate | undefined {
  const within = (value: number, most: number, least = 1): boolean =>
    Number.isInteger(value) && value >= least && value <= most;
  if (!within(year, 2099, 1950) || !within(month, 12)) return undefined;
  return day === null || within(day, new Date(Date.UTC(year, month, 0)).getUTCDate())
    ? { year, month, day }
    : undefined;
}

/** Monday is 1 and Sunday is 7, as BTS counts. */
export function weekdayOf({ year, month, day }: CalendarDate): number | undefined {
  return day === null ? undefined : new Date(Date.UTC(year, month - 1, day)).getUTCDay() || 7;
}

/** The series starts in 1987, so 87 is 1987 and 21 is 2021. */
export function fullYear(year: number): number {
  return year >= 100 ? year : year + (year >= 70 ? 1900 : 2000);
}

/** The position from 1 of the name that a word of three or more letters abbreviates, else NaN. */
export function numberOfName(word: string, names: string[]): number {
  const lower = word.toLowerCase();
  return names.findIndex((name) => lower.length >= 3 && name.startsWith(lower)) + 1 || NaN;
}

/** No abbreviation means one month in one of these languages and another month in another. */
export function numberOfMonth(word: string): number {
  return numberOfName(word, MONTHS) || numberOfName(word, SPANISH) || numberOfName(word, PORTUGUESE);
}

function atInstant(milliseconds: number): CalendarDate | undefined {
  const date = new Date(milliseconds);
  return calendarDate(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate());
}

/** The spellings that leave no doubt about their order. */
const SPELLINGS: [RegExp, (...groups: string[]) => CalendarDate | undefined][] = [
  [/^(\d{4})[-/. ]+(\d\d?)[-/. ]+(\d\d?)[.Z]?$/, (y, m, d) => calendarDate(+y, +m, +d)],
  [/^(\d{4})(\d\d)(\d\d)(?:[.,]0+|T\d+Z?)?$/, (y, m, d) => calendarDate(+y, +m, +d)],
  [/^(\d{4})[-/](\d\d)$/, (y, m) => calendarDate(+y, +m, null)],
  [/^(\d{4})[-/ ]([a-z]+)[-/ ](\d\d?)$/i, (y, m, d) => calendarDate(+y, numberOfMonth(m), +d)],
  [
    /^(?:[a-z]+,? )?(\d\d?)(?:st|nd|rd|th)?[-/. ]*([a-z]+)[-/., ]*(\d\d|\d{4})$/i,
    (d, m, y) => calendarDate(fullYear(+y), numberOfMonth(m), +d),
  ],
  [
    /^(?:[a-z]+,? )?([a-z]+)[-/. ]+(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d\d|\d{4})$/i,
    (m, d, y) => calendarDate(fullYear(+y), numberOfMonth(m), +d),
  ],
  // A spreadsheet's serial number, then Unix time in seconds and in the milliseconds that pandas writes to JSON.
  [/^([2-7]\d{4})(?:[.,]\d+)?$/, (days) => atInstant(Date.UTC(1899, 11, 30) + +days * DAY_MS)],
  [/^(\d{9,10})(?:\.\d+)?$/, (seconds) => atInstant(+seconds * 1000)],
  [/^(\d{12,13})(?:\.0+)?$/, (milliseconds) => atInstant(+milliseconds)],
];

/** The one spelling that does. */
export const SHORT_DATE = /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d\d|\d{4})$/;

/** A month and a day, as ISO 8601 writes them without a year. */
export const YEARLESS_DATE = /^--(\d\d)-(\d\d)$/;

/** Reads a date that has no time of day after it. */
export function readDate(text: string): DateReadings {
  const [, first, second, last] = SHORT_DATE.exec(text) ?? [];
  if (first && second && last) {
    return {
      'month-first': calendarDate(fullYear(+last), +first, +second),
      'day-first': calendarDate(fullYear(+last), +second, +first),
      'year-first':
        first.length === 2 && !text.includes('.') ? calendarDate(fullYear(+first), +second, +last) : undefined,
    };
  }
  let date: CalendarDate | undefined;
  for (const [pattern, read] of SPELLINGS) {
    const match = pattern.exec(text);
    if (match) date ??= read(...match.slice(1));
  }
  return { 'month-first': date, 'day-first': date, 'year-first': date };
}

export function monthOf({ year, month }: CalendarDate): string {
  return `${year}-${String(month).padStart(2, '0')}`;
}
