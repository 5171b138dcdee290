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

/** Two periods to begin a comparison with: this one and the one before it, or else the last two months. */
export function firstComparison(
  period: string,
  loaded: readonly Month[],
): Record<'period' | 'against', string | undefined> {
  const { length } = monthsIn(period, loaded);
  const against =
    length < loaded.length ? (stepped(period, loaded, -length) ?? stepped(period, loaded, length)) : undefined;
  return against ? { period, against } : { period: loaded.at(-1), against: loaded.at(-2) };
}
