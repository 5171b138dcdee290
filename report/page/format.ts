// Numbers and dates for reading. No locale has a say, so that the same data gives the same page everywhere.
import { describeMonths, type Month } from '../../model/calendar/month.ts';
import type { Period } from '../../model/calendar/period.ts';
import type { Cell } from '../../model/query/table.ts';
import { formatCount, listSome } from '../../util/words.ts';

const MONTHS = 'January February March April May June July August September October November December'.split(' ');

function decimals(value: number, digits: number): string {
  const text = Math.abs(value).toFixed(digits);
  const [whole, fraction] = text.split('.');
  return `${value < 0 && Number(text) > 0 ? '−' : ''}${formatCount(Number(whole))}${fraction ? `.${fraction}` : ''}`;
}

/** Rounding never turns a few into none, or nearly all into all. */
export function percent(share: number, digits = 1): string {
  const step = 10 ** -digits;
  if (share > 0 && share * 100 < step / 2) return `<${decimals(step, digits)}%`;
  if (share < 1 && share * 100 >= 100 - step / 2) return `>${decimals(100 - step, digits)}%`;
  return `${decimals(share * 100, share === 0 || share === 1 ? 0 : digits)}%`;
}

/** `22,275`, `371 million`. */
export function roughly(value: number): string {
  if (value < 1e6) return decimals(value, 0);
  const [unit, size] = value < 1e9 ? ['million', 1e6] : ['billion', 1e9];
  return `${decimals(value / size, value / size < 100 ? 1 : 0)} ${unit}`;
}

const NUMBER_FORMATS = {
  count: (value: number) => decimals(value, 0),
  signed: (value: number) => `${value > 0 ? '+' : ''}${decimals(value, 0)}`,
  tenths: (value: number) => decimals(value, 1),
  hundredths: (value: number) => decimals(value, 2),
  coordinate: (value: number) => decimals(value, 4),
  minutes: (value: number) => `${decimals(value, 1)} min`,
  percent: (value: number) => percent(value),
};

export type Format = keyof typeof NUMBER_FORMATS | 'text' | 'hash' | 'day' | 'month';

export function formatCell(cell: Cell | undefined, format: Format): string {
  if (cell === null || cell === undefined) return '–';
  if (typeof cell === 'boolean') return cell ? 'yes' : 'no';
  if (format === 'text' || format === 'hash') return String(cell);
  if (format === 'day') return dayName(String(cell));
  if (format === 'month') return monthName(String(cell));
  return typeof cell === 'number' ? NUMBER_FORMATS[format](cell) : cell;
}

export function isNumeric(format: Format): boolean {
  return format in NUMBER_FORMATS;
}

/** For axes and legends, whose values are round: `20%`, `1.5M`, `40k`. */
export function formatTick(value: number, format: Format): string {
  const short = (number: number): string => String(Number(number.toPrecision(3))).replace('-', '−');
  if (format === 'percent') return `${short(value * 100)}%`;
  const size = Math.abs(value);
  if (size >= 1e6) return `${short(value / 1e6)}M`;
  return size >= 1000 ? `${short(value / 1000)}k` : short(value);
}

/** The name of the month of `2024-01` or `2024-01-31`. */
export function monthWord(date: string): string {
  return MONTHS[Number(date.slice(5, 7)) - 1] ?? '';
}

export function monthName(month: Month): string {
  return `${monthWord(month)} ${month.slice(0, 4)}`;
}

export function dayName(date: string): string {
  return `${Number(date.slice(8))} ${monthName(date)}`;
}

/** `January 2024`, `January to June 2024`, `2024`, `July 2023 to June 2024`. */
export function periodName({ first, last }: Period): string {
  if (first === last) return monthName(first);
  const [from, to] = [first.slice(0, 4), last.slice(0, 4)];
  if (first.endsWith('-01') && last.endsWith('-12')) return from === to ? from : `${from} to ${to}`;
  return `${from === to ? monthWord(first) : monthName(first)} to ${monthName(last)}`;
}

/** `in January 2024`, `from July 2023 to June 2024`. */
export function during(period: Period): string {
  const name = periodName(period);
  return `${name.includes(' to ') ? 'from' : 'in'} ${name}`;
}

/** `2024-01 to 2024-03, 2024-07`, and how many more spans of months there are where they are many. */
export function monthsInBrief(months: readonly Month[], most: number): string {
  return listSome(describeMonths(months).replaceAll('..', ' to ').split(', '), most);
}

/** `2024-01-31 23:59 UTC` from an ISO time. */
export function momentName(time: string): string {
  return `${time.slice(0, 10)} ${time.slice(11, 16)} UTC`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** `a`, `a and b`, `a, b and c`. */
export function listed(items: readonly string[], conjunction = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1) ?? ''}`;
}
