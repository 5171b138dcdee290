import { failedRow, type Outcome } from '../model/exchange/outcome.ts';
import type { DeliveryRequest, MonthRequest } from '../model/exchange/requests.ts';
import { activities } from './activities.ts';
import { discardLoad } from './clean-up.ts';

/** Has a month's workflow bring the graph in line with the ledger. A month that waits for an operator counts as failed. */
export async function runMonthWorkflow(request: MonthRequest): Promise<Outcome> {
  const { dataset, month } = request;
  const followed = await activities(month).followMonth(request);
  if (followed.ending === 'done') return followed.result;
  const { failure } = followed;
  if (followed.ending === 'terminated') {
    // A terminated workflow can do nothing more, so its caller does what it would have done.
    const { noteFailure } = activities(`tidy up ${month}`, { maximumAttempts: 3 });
    await noteFailure({ dataset, subject: { month }, failure }).catch(() => undefined);
    await discardLoad(request);
  }
  return { months: [failedRow(month, failure)] };
}

/** Has a delivery's workflow read it, and gives its months, or one row for its failure. */
export async function runDeliveryWorkflow(request: DeliveryRequest): Promise<Outcome> {
  const followed = await activities(`delivery ${request.delivery}`).followDelivery(request);
  return followed.ending === 'done' ? followed.result : { months: [failedRow(null, followed.failure)] };
}
