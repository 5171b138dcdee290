// Reads a row's time of day together with its date, for the few things that SQL cannot do for one column by itself.
import { decideDateOrder } from '../rows/date-order.ts';
import { monthInName } from '../tables/file-names.ts';
import { type CalendarDate, calendarDate, readDate, TIME_AFTER_DATE } from '../values/dates.ts';
import { parseCell, parseClock, secondsOfDay } from '../values/spellings.ts';
import { MINUTE_MS } from '../../model/calendar/day.ts';
import { DAY_MS, parseOffset } from '../../model/calendar/zones.ts';
import { cellIn, type Column } from './column.ts';
import { statedOrder } from './dating.ts';
import { cellsOf } from './inputs.ts';
import type { Match } from './match.ts';

/** A time as a cell has it, in milliseconds. */
export interface Moment {
  /** The start of its day, counted from 1970 as if it were UTC. Undefined for a time of day alone. */
  day: number | undefined;
  sinceMidnight: number;
  /** How far it is ahead of UTC, if the cell says so. */
  offset: number | undefined;
}

const UNIX_TIME = /^(?:(\d{9,10}(?:\.\d+)?)|(\d{12,13})(?:\.0+)?)$/;
const SERIAL_NUMBER = /^[2-7]\d{4}[.,](\d+)$/;
const timeAfterDate = new RegExp(TIME_AFTER_DATE);

const startOf = (date: CalendarDate | undefined): number | undefined =>
  date?.day ? Date.UTC(date.year, date.month - 1, date.day) : undefined;

export function isUnixTime(column: Column, text: string): boolean {
  return UNIX_TIME.test(column.dates()?.respell?.(text) ?? text);
}

/** The offset that a cell gives for its time. */
export function offsetIn(column: Column, text: string): number | undefined {
  if (!text.includes(':')) return isUnixTime(column, text) ? 0 : undefined;
  return (
    (/:\d\d[^-]*[+-][\d:]+$/.test(text) ? parseOffset(text) : undefined) ??
    (/\d ?Z$|UTC|GMT/.test(text) ? 0 : undefined)
  );
}

/** Gives the start of the day that a column's text names. Its first rows decide between day first and month first. */
function dayReader(match: Match, column: Column): (text: string) => number | undefined {
  const { table, options } = match;
  const dateIn = (text: string): string => (column.dates()?.respell?.(text) ?? text).replace(timeAfterDate, '');
  const facts = cellsOf(column, table)
    .map(dateIn)
    .map((text) => ({ text, readings: readDate(text), year: NaN, month: NaN, day: NaN, weekday: NaN, rows: 1 }));
  const { order = 'month-first' } = decideDateOrder(facts, {
    ...{ file: table.name, flag: options.dateOrder, month: options.month ?? monthInName(table.name) },
    ...{ twelveHour: false, statedOrder: statedOrder(match), publishedOrder: undefined },
  });
  let last: [date: string, day: number | undefined] = ['', undefined];
  return (text) => {
    const date = dateIn(text);
    if (date !== last[0]) last = [date, startOf(readDate(date)[order])];
    return last[1];
  };
}

/** Gives a row's time in a column, or undefined if it is missing or cannot be read. */
export function momentReader(match: Match, column: Column): (cells: string[]) => Moment | undefined {
  const dayIn = column.dates() && dayReader(match, column);
  return (cells) => {
    const written = cellIn(column, cells);
    const text = column.dates()?.respell?.(written) ?? written;
    const [, seconds, milliseconds] = UNIX_TIME.exec(text) ?? [];
    const instant = seconds ? 1000 * Number(seconds) : Number(milliseconds);
    if (instant) return { day: instant - (instant % DAY_MS), sinceMidnight: instant % DAY_MS, offset: 0 };
    const day = dayIn?.(written);
    const sinceMidnight = millisecondsIn(text) ?? (day === undefined || text.includes(':') ? undefined : 0);
    return sinceMidnight === undefined ? undefined : { day, sinceMidnight, offset: offsetIn(column, written) };
  };
}

function millisecondsIn(text: string): number | undefined {
  const fraction = SERIAL_NUMBER.exec(text)?.[1];
  if (fraction) return 1000 * Math.round((Number(`0.${fraction}`) * DAY_MS) / 1000);
  const clock = parseCell(text, 'clock', '.') ?? NaN;
  if (!Number.isInteger(clock) || clock < 0 || clock > 2959 || clock % 100 >= 60) return undefined;
  return parseClock(text) === undefined
    ? (60 * Math.floor(clock / 100) + (clock % 100)) * MINUTE_MS
    : 1000 * secondsOfDay(text);
}

/** Gives the start of a row's day, from the first of these fields that the table has, or else from year, month and day. */
export function rowDayReader(match: Match, fields: string[]): (cells: string[]) => number | undefined {
  const column = fields.map((name) => match.found.get(name)?.column).find((each) => each?.dates());
  const dayIn = column && dayReader(match, column);
  if (dayIn) return (cells) => dayIn(cellIn(column, cells));
  const parts = ['year', 'month', 'day'].map((name) => match.found.get(name)?.column);
  return (cells) => {
    const [year = NaN, month = NaN, day = NaN] = parts.map((part) => (part ? Number(cellIn(part, cells)) : NaN));
    return startOf(calendarDate(year, month, day));
  };
}
