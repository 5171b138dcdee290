import { type DeliveryRequest, type MonthRequest, type OutcomeRow, outcomeRow } from '../model/exchange/requests.ts';
import { activities } from './activities.ts';

/** Has a month's workflow bring the graph in line with the ledger. A month that waits for an operator counts as failed. */
export async function settleMonth(request: MonthRequest): Promise<OutcomeRow> {
  const { dataset, month } = request;
  const followed = await activities(month).followMonth(request);
  if (followed.ending === 'done') return followed.result.months[0] ?? outcomeRow(month, 'loaded');
  const { stage, error, workflowId } = followed.failure;
  if (followed.ending === 'terminated') {
    // A terminated run can do nothing more, so its caller tidies up. If that fails, the month's next run does.
    const { noteFailure, cleanUp } = activities(`tidy up ${month}`, { maximumAttempts: 3 });
    await noteFailure({ dataset, subject: { month }, failure: followed.failure }).catch(() => undefined);
    await cleanUp({ ...request, abandon: true }).catch(() => undefined);
  }
  return outcomeRow(month, 'failed', { stage, error, workflowId });
}

/** Has a delivery read, and gives its months, or one row for its failure. */
export async function settleDelivery(request: DeliveryRequest): Promise<OutcomeRow[]> {
  const followed = await activities(`delivery ${request.delivery}`).followDelivery(request);
  if (followed.ending === 'done') return followed.result.months;
  const { stage, error, workflowId } = followed.failure;
  return [outcomeRow(null, 'failed', { stage, error, workflowId })];
}
