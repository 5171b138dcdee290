// How much of a month some rows cover, judged by their days.
import { describeDays, nameDays } from './day.ts';
import { daysIn, type Month } from './month.ts';

/** How far a month has come, while it lacks days. */
export interface PartialMonth {
  /** The last date that has a row. */
  partialThrough: string;
  /** The days before it that have none, as `3, 7..9`. */
  missingDays: string | null;
}

/** The ascending days on which a month has rows, and whether those are totals. */
interface Covered {
  days: readonly number[];
  totals?: unknown;
}

const WEEK = 7;

export function areMostDays(month: Month, days: number): boolean {
  return days > daysIn(month) / 2;
}

/**
 * Whether a file's rows are all of their month. Some airlines do not fly every day, so they need only be on most days, and
 * lack no week in a row. Rows without days cannot be judged, and a month's totals are often dated on its first or last day.
 */
export function isWholeMonth(month: Month, { days, totals }: Covered): boolean {
  const [first, second] = days;
  if (first === undefined || (totals && second === undefined && [1, daysIn(month)].includes(first))) return true;
  const gaps = [...days, daysIn(month) + 1].map((day, at) => day - (days[at - 1] ?? 0) - 1);
  return areMostDays(month, days.length) && Math.max(...gaps) < WEEK;
}

/** Undefined if every day has a row, or none has a day. */
export function lackingDays(month: Month, days: readonly number[]): PartialMonth | undefined {
  const last = days.at(-1);
  if (!last || days.length === daysIn(month)) return undefined;
  const gaps = Array.from({ length: last }, (_, at) => at + 1).filter((day) => !days.includes(day));
  return { partialThrough: `${month}-${String(last).padStart(2, '0')}`, missingDays: describeDays(gaps) || null };
}

/** For a month that one delivery brought. */
export function partialFile(month: Month, covered: Covered): PartialMonth | undefined {
  return isWholeMonth(month, covered) ? undefined : lackingDays(month, covered.days);
}

export function partialNotice(month: Month, { partialThrough, missingDays }: PartialMonth): string {
  return `${month} is partial: its files go through ${partialThrough}${lacking(missingDays)}.`;
}

/** The end of a sentence on a partial month. */
export function lacking(missingDays: string | null): string {
  return missingDays === null ? '' : `, and lack ${nameDays(missingDays)}`;
}
