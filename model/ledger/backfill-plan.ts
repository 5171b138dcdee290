import { type Month, monthsBetween } from '../calendar/month.ts';
import { includesMonth, type Period } from '../calendar/period.ts';
import type { Only } from '../workflow/choices.ts';
import type { BackfillRequest } from '../workflow/requests.ts';
import { decide } from './acceptance.ts';
import { decidePiece } from './appending.ts';
import { enterForced } from './checking.ts';
import { edgeWordOf } from './entries.ts';
import { deliveredIn, type Hold, type Ledger } from './ledger.ts';
import { countedPieces } from './pieces.ts';
import { type DatasetState, isDue, statusRows } from './status.ts';
import { piecesFrom, versionsAmong } from './versions.ts';

type BackfillScope = Pick<BackfillRequest, 'period' | 'only' | 'routesOnly' | 'asOf'>;

export type PlanRow = {
  month: Month;
  action: 'load' | 'skip';
  reason: 'not loaded' | 'running' | 'failed' | 'redo' | 'loaded' | 'held' | 'strays' | 'removed' | 'no file';
  flights: number | null;
};

/** What a backfill does with each month. The dry run, the backfill and the schedule all ask this. */
export function planBackfill(state: DatasetState, { period, only, routesOnly, asOf }: BackfillScope): PlanRow[] {
  const rows = new Map(statusRows(state).map((row) => [row.month, row]));
  const known = [...rows.keys()].flatMap((month) => (month && month <= (asOf ?? month) ? month : []));
  const months = period ? monthsBetween(period.first, period.last) : known;
  return months.map((month) => {
    const entry = state.ledger.months[month];
    const loads = state.loads.filter((load) => load.month === month);
    const row = rows.get(month);
    const plan = (action: PlanRow['action'], reason: PlanRow['reason']): PlanRow => ({
      month,
      action,
      reason,
      flights: row?.flights ?? null,
    });
    if (entry?.removed) return plan(loads.length > 0 ? 'load' : 'skip', 'removed');
    if (!entry?.accepted) {
      if (entry?.held.length) return plan('skip', entry.held.every(({ stray }) => stray) ? 'strays' : 'held');
      // Without an entry, the row is that of a file from BTS.
      if (!entry && loads.length === 0 && row?.state === 'failed') return plan('skip', 'failed');
      return plan('skip', loads.length > 0 ? 'loaded' : 'no file');
    }
    if (row?.state === 'failed') return plan(only === 'missing' ? 'skip' : 'load', 'failed');
    if (row?.state === 'running') return plan('load', 'running');
    if (isDue({ ...entry, routesOnly: routesOnly ?? entry.routesOnly }, loads)) return plan('load', 'not loaded');
    return only === 'all' ? plan('load', 'redo') : plan('skip', 'loaded');
  });
}

/** The deliveries that the months of a period were accepted from. */
export function acceptedDeliveries(ledger: Ledger, period: Period | undefined): string[] {
  const entries = Object.entries(ledger.months).filter(([month]) => !period || includesMonth(period, month));
  const pieces = entries.flatMap(([, entry]) =>
    entry?.accepted && !entry.removed ? countedPieces(entry.accepted) : [],
  );
  return [...new Set(pieces.map(({ delivery }) => delivery))];
}

/** The deliveries that have not been read, oldest first. A file that was refused would only be refused again. */
export function unreadDeliveries({ deliveries }: Ledger, only: Only): string[] {
  return Object.entries(deliveries)
    .filter(([, open]) => !open?.failure || (only !== 'missing' && !open.failure.permanent))
    .map(([id]) => id)
    .sort();
}

/**
 * What --force does to the ledger: each month is no longer removed, and takes its newest held delivery. If that is a
 * piece, it takes all its held pieces. Strays never replace a month. Gives a sentence for each thing that this replaces.
 */
export function forceMonths(ledger: Ledger, period: Period | undefined): string[] {
  return Object.entries(ledger.months).flatMap(([month, entry]) => {
    if (!entry || (period && !includesMonth(period, month))) return [];
    if (entry.accepted) entry.removed = null;
    const facts = { month, edge: edgeWordOf(ledger), stray: false, overlap: null, force: true, routesOnly: null };
    const pastChecks = (hold: Hold): string[] => (hold.checks ? [enterForced(entry, month, hold, hold.checks)] : []);
    const newest = entry.held.findLast(({ stray }) => !stray);
    if (newest && !newest.appended) {
      decide(entry, deliveredIn(newest), facts);
      return [entry.accepted?.replaced ?? [], pastChecks(newest)].flat();
    }
    return entry.held
      .filter(({ appended }) => appended)
      .flatMap((hold) => {
        const ofObject = piecesFrom(ledger, hold.origin);
        const versions = versionsAmong(ofObject, ofObject.get(hold.delivery) ?? new Map(), () => 0);
        const verdict = decidePiece(entry, deliveredIn(hold), { ...facts, versions, isCorrection: hold.isCorrection });
        return verdict.verdict === 'accepted' ? [verdict.notice ?? [], pastChecks(hold)].flat() : verdict.message;
      });
  });
}
