import { UsageError } from '../errors.ts';
import { addMonths, isMonth, type Month, monthsBetween } from './month.ts';

/** A run of months, both ends included. */
export interface Period {
  first: Month;
  last: Month;
}

/** Reads `2024-01`, `2024` or `2023-07..2024-06`. Either end of a range may be a year. */
export function parsePeriod(text: string): Period {
  const [from = '', to = from, ...rest] = text.split('..');
  const first = from.length === 4 ? `${from}-01` : from;
  const last = to.length === 4 ? `${to}-12` : to;
  if (rest.length > 0 || !isMonth(first) || !isMonth(last)) {
    throw new UsageError(`"${text}" is not a period. Write it as 2024-01, 2024 or 2023-07..2024-06.`);
  }
  if (first > last) throw new UsageError(`The period ${text} ends before it starts. Put the earlier month first.`);
  return { first, last };
}

/** The shortest spelling of a period, which is also its folder in the archive. */
export function formatPeriod({ first, last }: Period): string {
  if (first === last) return first;
  const year = first.slice(0, 4);
  return first === `${year}-01` && last === `${year}-12` ? year : `${first}..${last}`;
}

export function includesMonth(period: Period, month: Month): boolean {
  return period.first <= month && month <= period.last;
}

/** The equally long period that ends where this one begins. */
export function periodBefore({ first, last }: Period): Period {
  return { first: addMonths(first, -monthsBetween(first, last).length), last: addMonths(first, -1) };
}

/** The period from the earliest of these months to the latest. */
export function spanOf(months: readonly Month[]): Period | undefined {
  const [first, ...later] = months.toSorted();
  return first === undefined ? undefined : { first, last: later.at(-1) ?? first };
}

export function includesPeriod(outer: Period, { first, last }: Period): boolean {
  return includesMonth(outer, first) && includesMonth(outer, last);
}
