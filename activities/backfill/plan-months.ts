import { getClient } from '@temporalio/activity';
import { monthAt } from '../../model/calendar/month.ts';
import { overdueAlert } from '../../model/exchange/alerts.ts';
import { type OutcomeRow, skippedRows } from '../../model/exchange/outcome.ts';
import type { BackfillRequest } from '../../model/exchange/requests.ts';
import { forceMonths, planBackfill, type PlanRow } from '../../model/ledger/backfill-plan.ts';
import { overdueMonths } from '../../model/ledger/download-plan.ts';
import { entryOf } from '../../model/ledger/ledger.ts';
import { statusRows } from '../../model/ledger/status.ts';
import { readDatasetState } from '../../monitoring/dataset-state.ts';
import { updateLedger } from '../../stores/bucket/ledger.ts';
import { clearLeftovers } from '../../stores/graph/leftovers.ts';
import type { ActivityContext } from '../context.ts';

/** Gives the months that a backfill is to load, and how the others stand. */
export async function planMonths(
  request: BackfillRequest,
  { stores, alert, onProgress }: ActivityContext,
): Promise<{ load: PlanRow[]; skipped: OutcomeRow[]; notices?: string[] }> {
  const { dataset, period, force, routesOnly } = request;
  const notices = force ? await updateLedger(stores.bucket, dataset, (ledger) => forceMonths(ledger, period)) : [];
  if (request.only === 'all') await clearLeftovers(stores.graph, dataset, onProgress);
  const state = await readDatasetState(stores, getClient(), dataset);
  const plan = planBackfill(state, request);
  const load = plan.filter(({ action }) => action === 'load');
  if (routesOnly !== undefined) {
    await updateLedger(stores.bucket, dataset, (ledger) => {
      for (const { month } of load) entryOf(ledger, month).routesOnly = routesOnly;
    });
  }
  // Only the schedule has no period.
  const overdue = period ? [] : overdueMonths(state.ledger, monthAt(new Date()));
  if (overdue.length > 0) await alert(overdueAlert(dataset, overdue));
  return { load, skipped: skippedRows(plan, statusRows(state)), notices };
}
