import { getClient } from '@temporalio/activity';
import { decide } from '../model/acceptance.ts';
import { acceptedDeliveries, planBackfill, type PlanRow } from '../model/backfill-plan.ts';
import { entryOf, type Ledger, type OpenDelivery } from '../model/ledger.ts';
import { includesMonth } from '../model/period.ts';
import { type BackfillRequest, type OutcomeRow, outcomeRow } from '../model/requests.ts';
import { statusRows } from '../model/status.ts';
import { findNewObjects, record } from '../stores/bucket/deliveries.ts';
import { readLedger, updateLedger } from '../stores/bucket/ledger.ts';
import { readDatasetState } from '../stores/dataset-state.ts';
import type { Stores } from '../stores/stores.ts';
import { stage } from './stage.ts';

/** Keeps one run's history far below Temporal's limit. The next run takes the rest. */
const MOST_NEW_OBJECTS = 2000;

export interface BackfillActivities {
  /** Records the new objects in raw/ as deliveries, and gives those that are to be read, oldest first. */
  findDeliveries: (request: BackfillRequest) => Promise<{ unread: string[]; again: string[] }>;
  /** Gives the months to load, and how the others stand. */
  planMonths: (request: BackfillRequest) => Promise<{ load: PlanRow[]; skipped: OutcomeRow[] }>;
}

export function backfillActivities(stores: Stores): BackfillActivities {
  const { bucket } = stores;
  return {
    findDeliveries: stage(async ({ dataset, period, only }) => {
      await record(bucket, dataset, (await findNewObjects(bucket, dataset)).slice(0, MOST_NEW_OBJECTS));
      const ledger = await readLedger(bucket, dataset);
      // A file that was refused would only be refused again.
      const isToRead = ({ failure }: OpenDelivery): boolean => !failure || (only !== 'missing' && !failure.permanent);
      const unread = Object.entries(ledger.deliveries)
        .flatMap(([id, open]) => (open && isToRead(open) ? [id] : []))
        .sort();
      return { unread, again: only === 'all' ? acceptedDeliveries({ ledger }, period) : [] };
    }),

    planMonths: stage(async (request) => {
      const { dataset, force, routesOnly } = request;
      if (force) await updateLedger(bucket, dataset, (ledger) => releaseHolds(ledger, request));
      const state = await readDatasetState(stores, getClient(), dataset);
      const plan = planBackfill(state, request);
      const load = plan.filter(({ action }) => action === 'load');
      if (routesOnly !== undefined) {
        await updateLedger(bucket, dataset, (ledger) => {
          for (const { month } of load) entryOf(ledger, month).routesOnly = routesOnly;
        });
      }
      const rows = new Map(statusRows(state).map((row) => [row.month, row]));
      const skipped = plan
        .filter(({ action }) => action === 'skip')
        .map(({ month, reason }) => {
          if (reason === 'no file') return outcomeRow(month, 'missing', { note: 'no file' });
          if (reason === 'removed') return outcomeRow(month, 'removed', { note: 'skipped' });
          return { ...outcomeRow(month, 'loaded'), ...rows.get(month), note: 'skipped' };
        });
      return { load, skipped };
    }),
  };
}

/** Accepts each month's newest held delivery. Strays stay held. */
function releaseHolds(ledger: Ledger, { period }: BackfillRequest): void {
  for (const [month, entry] of Object.entries(ledger.months)) {
    const hold = entry?.held.findLast(({ stray }) => !stray);
    if (!entry || !hold || (period && !includesMonth(period, month))) continue;
    const { delivery, reading, files, content, flights, rejected, days } = hold;
    const terms = { month, stray: false, overlap: null, force: true, routesOnly: null };
    decide(entry, { delivery, reading, files, content, flights, rejected, days }, terms);
  }
}
