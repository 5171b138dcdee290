import { addMonths, type Month, monthsBetween } from '../calendar/month.ts';
import type { Period } from '../calendar/period.ts';
import { dropEmptyEntries, entryOf } from './entries.ts';
import { btsMonthOf } from './file-names.ts';
import type { Failure, Ledger, MonthEntry } from './ledger.ts';
import { EMPTIED, hasWholeFile } from './pieces.ts';

/** BTS's series begins here. */
const FIRST_MONTH: Month = '1987-10';

/** BTS publishes a month about two months late. A recent one that it lacks is no fault. */
const RECENT_MONTHS = 6;

const REFRESHED_MONTHS = 12;

/** January is overdue from the first of May. */
const OVERDUE_AFTER_MONTHS = 4;

/** The months to ask BTS for: those of the period, or else all that the dataset lacks. `undelivered` skips those that are there. */
export function planDownloads(
  ledger: Ledger,
  { period, undelivered }: { period?: Period; undelivered: boolean },
  thisMonth: Month,
): Month[] {
  if (period) {
    return monthsBetween(period.first, period.last).filter(
      (month) => !(undelivered && hasWholeFile(month, ledger.months[month]?.accepted)),
    );
  }
  const newest = Object.keys(ledger.months)
    .filter((month) => hasWholeFile(month, ledger.months[month]?.accepted))
    .sort()
    .at(-1);
  const recent = addMonths(thisMonth, -RECENT_MONTHS);
  const first = newest === undefined ? [firstMonthOf(ledger) ?? recent, recent].sort()[0] : firstMonthOf(ledger);
  const lacking = lackingFrom(ledger, first, addMonths(thisMonth, -1));
  // The gaps come last. A few that BTS keeps failing on would otherwise end every download before the new months.
  const isNew = (month: Month): boolean => month > (newest ?? '');
  return [...lacking.filter(isNew), ...lacking.filter((month) => !isNew(month)).reverse()];
}

/** Of the months that were fetched from BTS, the latest ones, for which a schedule asks again. */
export function monthsToRefresh({ months }: Ledger, fetched: readonly Month[]): Month[] {
  return fetched
    .filter((month) => !months[month]?.removed)
    .sort()
    .reverse()
    .slice(0, REFRESHED_MONTHS);
}

/** The months since the dataset's first that should have had a file by now. */
export function overdueMonths(ledger: Ledger, thisMonth: Month): Month[] {
  const lacking = lackingFrom(ledger, firstMonthOf(ledger), addMonths(thisMonth, -OVERDUE_AFTER_MONTHS));
  const unread = Object.values(ledger.deliveries).map((open) => btsMonthOf(open?.files ?? []));
  return lacking.filter((month) => {
    const { accepted, held = [] } = ledger.months[month] ?? {};
    return !accepted && !held.some(({ stray }) => !stray) && !unread.includes(month);
  });
}

/** A month whose download failed counts too, and one that has only strays does not. */
function firstMonthOf({ months }: Ledger): Month | undefined {
  const isWanted = (entry?: MonthEntry): boolean =>
    entry?.removed === null && (entry.accepted ?? entry.failure) !== null;
  return Object.keys(months)
    .filter((month) => isWanted(months[month]))
    .sort()[0];
}

function lackingFrom({ months }: Ledger, first: Month | undefined, last: Month): Month[] {
  if (first === undefined) return [];
  const isRemoved = (entry?: MonthEntry): boolean => (entry?.removed ?? EMPTIED) !== EMPTIED;
  return monthsBetween(first, last).filter(
    (month) => !hasWholeFile(month, months[month]?.accepted) && !isRemoved(months[month]),
  );
}

/** Notes how a download ended, for a month that has no file. A failure stays in `status` until BTS has answered. */
export function enterDownload(ledger: Ledger, month: Month, failure: Failure | null): void {
  const entry = ledger.months[month];
  if (entry?.accepted ?? entry?.removed) return;
  entryOf(ledger, month).failure = failure;
  dropEmptyEntries(ledger);
}

export function mayBeAtBts(month: Month, thisMonth: Month): boolean {
  return FIRST_MONTH <= month && month < thisMonth;
}

export function whyAbsent(month: Month, thisMonth: Month): 'not published yet' | 'not at BTS' {
  return month >= addMonths(thisMonth, -RECENT_MONTHS) ? 'not published yet' : 'not at BTS';
}
