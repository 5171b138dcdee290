import type { TripTotals } from '../../model/trips/scans.ts';
import { ratio, sumOf } from '../../util/arithmetic.ts';
import { counted } from '../../util/words.ts';

export function meanMinutes(groups: readonly TripTotals[]): number | null {
  return ratio(
    sumOf(groups, ({ timedSeconds }) => timedSeconds),
    sumOf(groups, ({ timedTrips }) => timedTrips) * 60,
  );
}

/** Says how many trips the means leave out, if any. */
export function oddLengthNotes(groups: readonly TripTotals[], leftOutOf = 'means'): string[] {
  const [long, negative] = [
    sumOf(groups, ({ over24Hours }) => over24Hours),
    sumOf(groups, ({ negativeLength }) => negativeLength),
  ];
  const parts = [
    ...(long > 0 ? [`${counted(long, 'trip')} of over 24 hours`] : []),
    ...(negative > 0 ? [`${counted(negative, 'trip')} of negative length`] : []),
  ];
  return parts.length === 0 ? [] : [`Counted, but kept out of ${leftOutOf}: ${parts.join(' and ')}.`];
}
