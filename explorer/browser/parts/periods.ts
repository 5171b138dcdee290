// Moving a period along the loaded months, which may have gaps.
import type { Month } from '../../../model/calendar/month.ts';
import { formatPeriod, includesMonth, parsePeriod } from '../../../model/calendar/period.ts';

/** The loaded months of a period. An address can hold one that is wrong, and the server then says why. */
export function monthsIn(period: string, loaded: readonly Month[]): Month[] {
  try {
    const parsed = parsePeriod(period);
    return loaded.filter((month) => includesMonth(parsed, month));
  } catch {
    return [];
  }
}

export function periodOver(...ends: [Month, Month]): string {
  const [first, last] = ends.sort();
  return formatPeriod({ first, last });
}

/** Moves a period by `by` loaded months, keeping its length. A period of all months becomes the first or the last. */
export function stepped(period: string, loaded: readonly Month[], by: number): string | undefined {
  const own = monthsIn(period, loaded);
  if (own.length === 0 || (own.length === loaded.length && own.length > 1)) return loaded.at(by > 0 ? 0 : -1);
  const from = loaded.indexOf(own[0] ?? '') + by;
  const [first, last] = [loaded[from], loaded[from + own.length - 1]];
  return first && last ? periodOver(first, last) : undefined;
}

const over = (months: readonly Month[]): string | undefined =>
  months[0] && periodOver(months[0], months.at(-1) ?? months[0]);

/** Two periods to begin a comparison with, the later one first. One of them is this one, unless it has all the months. */
export function firstComparison(
  period: string,
  loaded: readonly Month[],
): Record<'period' | 'against', string | undefined> {
  const own = monthsIn(period, loaded);
  const before = loaded.filter((month) => month < (own[0] ?? '')).slice(-own.length);
  const after = loaded.filter((month) => month > (own.at(-1) ?? '~')).slice(0, own.length);
  if (before.length + after.length > 0)
    return before.length >= after.length ? { period, against: over(before) } : { period: over(after), against: period };
  const half = Math.max(Math.floor(loaded.length / 2), 1);
  return { period: over(loaded.slice(-half)), against: over(loaded.slice(-2 * half, -half)) };
}
