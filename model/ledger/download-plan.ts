import { addMonths, type Month, monthsBetween } from '../calendar/month.ts';
import type { Period } from '../calendar/period.ts';
import type { Ledger } from './ledger.ts';

/** BTS's series begins here. */
const FIRST_MONTH: Month = '1987-10';

/** BTS publishes a month about two months late. A recent one that it lacks is no fault. */
const RECENT_MONTHS = 6;

/** The months to ask BTS for: those of the period, or else those after the newest. `undelivered` skips those that are there. */
export function planDownloads(
  { months }: Ledger,
  { period, undelivered }: { period?: Period; undelivered: boolean },
  thisMonth: Month,
): Month[] {
  const delivered = Object.keys(months)
    .filter((month) => months[month]?.accepted)
    .sort();
  if (period) {
    return monthsBetween(period.first, period.last).filter((month) => !(undelivered && delivered.includes(month)));
  }
  const newest = delivered.at(-1) ?? addMonths(thisMonth, -RECENT_MONTHS - 1);
  return monthsBetween(addMonths(newest, 1), addMonths(thisMonth, -1));
}

export function mayBeAtBts(month: Month, thisMonth: Month): boolean {
  return FIRST_MONTH <= month && month < thisMonth;
}

export function whyAbsent(month: Month, thisMonth: Month): 'not published yet' | 'not at BTS' {
  return month >= addMonths(thisMonth, -RECENT_MONTHS) ? 'not published yet' : 'not at BTS';
}
