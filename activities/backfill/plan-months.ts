import { getClient } from '@temporalio/activity';
import { type OutcomeRow, skippedRows } from '../../model/exchange/outcome.ts';
import type { BackfillRequest } from '../../model/exchange/requests.ts';
import { forceMonths, planBackfill, type PlanRow } from '../../model/ledger/backfill-plan.ts';
import { entryOf } from '../../model/ledger/ledger.ts';
import { statusRows } from '../../model/ledger/status.ts';
import { readDatasetState } from '../../monitoring/dataset-state.ts';
import { updateLedger } from '../../stores/bucket/ledger.ts';
import type { ActivityContext } from '../context.ts';

/** Gives the months that a backfill is to load, and how the others stand. */
export async function planMonths(
  request: BackfillRequest,
  { stores }: ActivityContext,
): Promise<{ load: PlanRow[]; skipped: OutcomeRow[] }> {
  const { dataset, period, force, routesOnly } = request;
  if (force) await updateLedger(stores.bucket, dataset, (ledger) => forceMonths(ledger, period));
  const state = await readDatasetState(stores, getClient(), dataset);
  const plan = planBackfill(state, request);
  const load = plan.filter(({ action }) => action === 'load');
  if (routesOnly !== undefined) {
    await updateLedger(stores.bucket, dataset, (ledger) => {
      for (const { month } of load) entryOf(ledger, month).routesOnly = routesOnly;
    });
  }
  return { load, skipped: skippedRows(plan, statusRows(state)) };
}
