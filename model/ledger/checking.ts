// How the user's checks bear on a delivery. They run before it is entered, on the month as it would then be.
import { listSome } from '../../util/words.ts';
import type { Month } from '../calendar/month.ts';
import { type Verdict, withHold } from './acceptance.ts';
import { digestToLoad } from './entries.ts';
import type { DeliveredMonth, Ledger, MonthEntry, OpenDelivery } from './ledger.ts';
import { piecesOf } from './pieces.ts';

const FORCED_KEPT = 10;

/** The month or the checks have changed since the checks ran, so they must run again. */
export class StaleChecksError extends Error {}

/** Equal for two states of a month in which a check sees the same. */
export function stateOf(entry: MonthEntry | undefined): string {
  return (entry?.removed === null && digestToLoad(entry)) || '';
}

interface Checking {
  month: Month;
  /** The month's entry before the delivery was decided on. */
  before: MonthEntry;
  delivered: DeliveredMonth;
  /** Absent if the delivery has been decided on before. */
  open: OpenDelivery | undefined;
  /** A digest of the dataset's checks, unless it has none. */
  checks: string | undefined;
  force: boolean;
}

/** Confirms a verdict that is already in the ledger, or takes it back and holds the delivery. */
export function applyChecks(ledger: Ledger, verdict: Verdict, checking: Checking): Verdict {
  const { month, before, delivered, open, checks, force } = checking;
  const entry = ledger.months[month];
  const [from, to] = [stateOf(before), stateOf(entry)];
  if (!entry || verdict.verdict !== 'accepted' || from === to) return verdict;
  const files = listSome(delivered.files, 3);
  const isThis = ({ delivery }: DeliveredMonth): boolean => delivery === delivered.delivery;

  // A second reading runs no check. So it may renew the rows that the month has of it, and must bring in no others.
  if (!open) {
    const hold = before.held.find(isThis);
    if (piecesOf(before).some(isThis) || hold?.stray || (checks === undefined && !hold?.checks)) return verdict;
    ledger.months[month] = before;
    if (hold) return { verdict: 'held', message: hold.message };
    return {
      verdict: 'superseded',
      message: `${files}: it is not part of ${month}. Deliver it again to have it checked.`,
    };
  }
  if (checks === undefined) return verdict;

  const found = open.checked?.checks === checks ? open.checked.months[month] : undefined;
  // Once the first of some pieces is held, the others find the month as it was before all of them.
  const isCurrent = (found?.from === from && found.to === to) || (found?.base === from && found.failed.length > 0);
  if (!found || !isCurrent) throw new StaleChecksError();
  const { failed, faults, warnings } = found;
  if (failed.length === 0 || force) {
    const forced = failed.length > 0 ? [enterForced(entry, month, delivered, failed), ...faults] : [];
    const notices = [...forced, ...warnings];
    if (notices.length === 0) return verdict;
    return { ...verdict, notice: [verdict.notice ?? entry.accepted?.replaced ?? [], notices].flat().join(' ') };
  }
  const message = `${files}: ${month} is held. ${faults.join(' ')} Deliver a file that passes, or add --force.`;
  const own = entry.accepted?.pieces?.find(isThis) ?? delivered;
  ledger.months[month] = { ...before, held: withHold(before.held, { ...own, stray: false, message, checks: failed }) };
  return { verdict: 'held', message, ...(delivered.appended && { occasion: [found.base, ...faults].join() }) };
}

/** Records that a delivery was taken in against checks, and gives the sentence that says so. */
export function enterForced(
  entry: MonthEntry,
  month: Month,
  { delivery, files }: DeliveredMonth,
  checks: string[],
): string {
  entry.forced = [...(entry.forced ?? []), { delivery, checks }].slice(-FORCED_KEPT);
  return `${listSome(files, 3)}: --force takes it into ${month}, though it fails ${listSome(checks)}.`;
}

/** The months that now have rows which were forced past a check. */
export function monthsForcedPast({ months }: Ledger, check: string): Month[] {
  const counts = (month: Month, id: string): boolean => piecesOf(months[month]).some(({ delivery }) => delivery === id);
  return Object.keys(months)
    .filter((month) =>
      months[month]?.forced?.some(({ delivery, checks }) => checks.includes(check) && counts(month, delivery)),
    )
    .sort();
}
