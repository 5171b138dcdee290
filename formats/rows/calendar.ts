import { setImmediate } from 'node:timers/promises';
import type { Month } from '../../model/calendar/month.ts';
import { InputError } from '../../model/errors.ts';
import type { ReadOptions } from '../../model/records/reading.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { columnFlag } from '../columns/flags.ts';
import { quoted } from '../refusals.ts';
import { monthInName } from '../tables/file-names.ts';
import {
  calendarDate,
  type CalendarDate,
  type DateOrder,
  fullYear,
  monthOf,
  numberOfMonth,
  numberOfName,
  readDate,
  weekdayOf,
  WEEKDAYS,
  YEARLESS_DATE,
} from '../values/dates.ts';
import { isMissing } from '../values/missing.ts';
import { parseNumber } from '../values/numbers.ts';
import { unwrap } from '../values/spellings.ts';
import { type DateFacts, decideDateOrder, isOpen } from './date-order.ts';

/** The file columns that say when a row happened, in the order in which a date key joins them. */
export const DATE_FIELDS = ['date', 'year', 'month', 'day', 'weekday'] as const;

export const KEY_SEPARATOR = '\x1f';

const UNREAD_DATES =
  'Say how the dates are written with a flag such as --date-format DD/MM/YYYY, or name another column with --column date=HEADER.';

/** Where the rows with one date key belong, or why they are rejected. */
export type Assignment = { date: CalendarDate; month: Month } | { fault: string };

export interface DateKey {
  key: string;
  rows: number;
}

export interface DatedTable {
  file: string;
  /** The distinct date keys, which are few however long the table is. */
  keys: DateKey[];
  twelveHour: boolean;
  statedOrder: DateOrder | undefined;
  publishedOrder: DateOrder | undefined;
  /** Whether an unreadable date must not be repeated: it may be a value about a person, out of its column. */
  personal: boolean;
  rejectsDoubt?: boolean;
}

export interface Calendar {
  /** One for each key. */
  assignments: Assignment[];
  guesses: string[];
  warnings: string[];
  /** The month in the table's name, where `--month` was taken instead. */
  namedMonth?: Month;
  /** A sentence on what to do, where most dates cannot be read. */
  advice?: string;
}

function factsOf(key: string, rows: number): DateFacts & { fields: string[] } {
  const fields = key
    .split(KEY_SEPARATOR)
    .map(unwrap)
    .map((field) => (isMissing(field) ? '' : field));
  const yearless = YEARLESS_DATE.exec(fields[0] ?? '');
  if (yearless) fields.splice(0, 4, '', fields[1] ?? '', ...yearless.slice(1));
  const [text = '', year = '', month = '', day = '', weekday = ''] = fields;
  const whole = (field: string): number => parseNumber(field, undefined) ?? NaN;
  return {
    fields,
    rows,
    text,
    readings: readDate(text),
    year: fullYear(whole(year)),
    month: whole(month) || monthIn(month, fullYear(whole(year))),
    day: whole(day),
    weekday: whole(weekday) || numberOfName(weekday, WEEKDAYS),
  };
}

/** A spreadsheet writes March 2022 as `Mar-22`. Only the year beside it shows that this is not the 22nd. */
function monthIn(text: string, year: number): number {
  const [, name = text, digits] = /^(\p{L}+)\W*(\d\d|\d{4})$/u.exec(text) ?? [];
  return digits === undefined || fullYear(Number(digits)) === year ? numberOfMonth(name) : NaN;
}

/** Gives each date key its month and day: from the date, else from year, month and day, else from a flag or the name. */
export async function calendarFor(table: DatedTable, options: ReadOptions): Promise<Calendar> {
  const { file, keys } = table;
  const dates: ReturnType<typeof factsOf>[] = [];
  for (const { key, rows } of keys) if (dates.push(factsOf(key, rows)) % 5000 === 0) await setImmediate();
  // A column that is empty throughout says as little as one that is not there.
  const [hasDate, hasYear, hasMonth, hasDay] = DATE_FIELDS.map((_, at) => dates.some(({ fields }) => fields[at]));
  const named = options.month ?? monthInName(file);
  const { order, guess } = decideDateOrder(dates, { ...table, flag: options.dateOrder, month: named });
  const guesses = guess ? [guess] : [];

  const fallback = hasDate || (hasYear && hasMonth) ? undefined : named;
  if (!hasDate && !(hasYear && hasMonth)) {
    const lacks = hasYear ? 'month' : hasMonth ? 'year' : 'year and month';
    if (!named) {
      const flag = hasMonth ? 'which year it holds with --set year=YYYY' : 'which month it holds with --month YYYY-MM';
      throw new InputError(
        file,
        `no column was recognised that gives its ${lacks}`,
        `If one does, name it with --column ${hasMonth ? 'year' : 'date'}=HEADER. Otherwise say ${flag}`,
      );
    }
    if (!options.month) guesses.push(`No column gives the ${lacks}, so ${named} was taken from the file's name.`);
  }

  const assignments = dates.map((facts): Assignment => {
    const year = hasYear ? facts.year : Number(fallback?.slice(0, 4));
    const month = hasMonth ? facts.month : Number(fallback?.slice(5));
    if (!order && isOpen(facts)) return { fault: `its date ${quoted(facts.text)} is ambiguous without --date-order` };
    const date =
      facts.readings[order ?? 'month-first'] ?? calendarDate(year, month, hasDay || hasDate ? facts.day : null);
    if (date) return { date, month: monthOf(date) };
    const shown = hasDate ? facts.text : facts.fields.slice(1, 4).filter(Boolean).join('-');
    if (shown === '' || (!hasDate && hasDay && !facts.fields[3])) return { fault: 'it has no date' };
    const subject = table.personal ? 'its date' : `its date ${quoted(shown)}`;
    return { fault: `${subject} cannot be read${fallback ? ` as a day of ${fallback}` : ''}` };
  });

  const misfits = dates.filter(({ weekday }, at) => {
    const assignment = assignments[at];
    return weekday && assignment && 'date' in assignment && (weekdayOf(assignment.date) ?? weekday) !== weekday;
  });
  if (fallback && misfits.length > dates.length / 2) {
    throw new InputError(
      file,
      `its weekdays are not those of ${fallback}, which ${options.month ? '--month' : 'its name'} gives as its month`,
      `Give the right month with --month YYYY-MM. If it does not count Monday as 1, add ${columnFlag('weekday', '')}`,
    );
  }
  const unread = sumOf(
    dates.filter(({ text }, at) => text !== '' && 'fault' in (assignments[at] ?? {})),
    ({ rows }) => rows,
  );
  return {
    ...{ assignments, guesses, warnings: [] },
    namedMonth: options.month && fallback && !hasMonth ? monthInName(file) : undefined,
    advice: unread > sumOf(dates, ({ rows }) => rows) / 2 ? UNREAD_DATES : undefined,
  };
}
