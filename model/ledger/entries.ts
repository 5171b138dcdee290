// Small readings and changes of a ledger, which the decisions in this folder share.
import type { Month } from '../calendar/month.ts';
import { KINDS } from '../kinds.ts';
import { fullDigestOf } from '../records/clean-files.ts';
import type { Failure, FailureSubject, Ledger, MonthEntry } from './ledger.ts';

export function entryOf(ledger: Ledger, month: Month): MonthEntry {
  return (ledger.months[month] ??= { accepted: null, held: [], routesOnly: false, removed: null, failure: null });
}

export function dropEmptyEntries(ledger: Ledger): void {
  const entries = Object.entries(ledger.months);
  ledger.months = Object.fromEntries(
    entries.filter(([, entry]) => entry?.accepted ?? entry?.removed ?? entry?.failure ?? entry?.held[0]),
  );
}

export function closeDeliveries(ledger: Ledger, ids: readonly string[]): void {
  ledger.deliveries = Object.fromEntries(Object.entries(ledger.deliveries).filter(([id]) => !ids.includes(id)));
}

/** Equal for two states of a month between which there is nothing to load. */
export function digestToLoad({ accepted }: MonthEntry): string | undefined {
  return accepted ? fullDigestOf(accepted) : undefined;
}

/** The word for one of the dataset's rows. */
export function edgeWordOf({ kind }: Ledger): string {
  return kind === null ? 'row' : KINDS[kind].edge;
}

/** The latest stamp that the ledger has decided by. A new decision must sort after it, whatever its clock says. */
export function latestStamp(ledger: Ledger): string | undefined {
  const stamps = Object.values(ledger.months).flatMap((entry) => [entry?.accepted?.delivery, entry?.removed]);
  return [...stamps, ...Object.keys(ledger.deliveries)]
    .filter((stamp) => typeof stamp === 'string')
    .sort()
    .at(-1);
}

export function enterRemoval(ledger: Ledger, month: Month, stamp: string): void {
  Object.assign(entryOf(ledger, month), { removed: stamp, held: [] });
}

/** Null takes the failure away. A month or delivery that the ledger no longer has stays out of it. */
export function enterFailure(ledger: Ledger, subject: FailureSubject, failure: Failure | null): void {
  const entry = 'month' in subject ? ledger.months[subject.month] : ledger.deliveries[subject.delivery];
  if (entry) entry.failure = failure;
}
