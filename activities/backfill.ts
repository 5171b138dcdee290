import { getClient } from '@temporalio/activity';
import {
  acceptedDeliveries,
  forceMonths,
  planBackfill,
  type PlanRow,
  unreadDeliveries,
} from '../model/ledger/backfill-plan.ts';
import { entryOf } from '../model/ledger/ledger.ts';
import { type BackfillRequest, type OutcomeRow, outcomeRow } from '../model/exchange/requests.ts';
import { statusRows } from '../model/ledger/status.ts';
import { findNewObjects, record } from '../stores/bucket/deliveries.ts';
import { readLedger, updateLedger } from '../stores/bucket/ledger.ts';
import { readDatasetState } from '../monitoring/dataset-state.ts';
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
      const unread = unreadDeliveries(ledger, only);
      return { unread, again: only === 'all' ? acceptedDeliveries({ ledger }, period) : [] };
    }),

    planMonths: stage(async (request) => {
      const { dataset, force, routesOnly } = request;
      if (force) await updateLedger(bucket, dataset, (ledger) => forceMonths(ledger, request.period));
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
