import { parseMonth } from '../../model/calendar/month.ts';
import { FlightgraphError } from '../../model/errors.ts';
import { type Outcome, outcomeRow } from '../../model/exchange/outcome.ts';
import type { MonthRequest } from '../../model/exchange/requests.ts';
import { REPLAN_SIGNAL } from '../../model/exchange/signals.ts';
import { deliveryWorkflowId, monthWorkflowId } from '../../model/exchange/workflow-ids.ts';
import { withdrawDelivery } from '../../model/ledger/deliveries.ts';
import { enterRemoval } from '../../model/ledger/ledger.ts';
import { gapsIn } from '../../model/ledger/status.ts';
import { describeOpen } from '../../monitoring/workflow-runs.ts';
import { nextStamp, updateLedger } from '../../stores/bucket/ledger.ts';
import { runForOutcome } from './follow.ts';
import { scopeOf, type WorkflowOptions } from './options.ts';
import type { Session } from './session.ts';
import { status } from './status.ts';

/** Takes a month out of the graph, or a failed delivery, named by its workflow id, off the status. raw/ stays. */
export async function remove(session: Session, subject: string, options: WorkflowOptions): Promise<Outcome> {
  const { dataset } = session;
  if (subject.startsWith('deliver-')) return withdraw(session, subject);
  const request: MonthRequest = { ...scopeOf(dataset, options), month: parseMonth(subject) };
  const { month } = request;
  const rows = await status(session);
  if (!rows.some((row) => row.month === month) && !gapsIn(rows).includes(month)) {
    throw new FlightgraphError(`The dataset "${dataset}" has no month ${month}. \`flightgraph status\` lists them.`);
  }
  await updateLedger(await session.bucket(), dataset, (ledger) => enterRemoval(ledger, month, nextStamp(ledger)));
  const signal = { name: REPLAN_SIGNAL, args: [request] };
  const start = { type: 'loadMonth', workflowId: monthWorkflowId(dataset, month), request, signal };
  return runForOutcome(session, start, { wait: options.wait, month });
}

/** Gives up a delivery that failed, or withdraws it from the months in which it is held. */
async function withdraw(session: Session, workflowId: string): Promise<Outcome> {
  const { dataset } = session;
  const rows = (await status(session)).filter((row) => row.workflowId === workflowId);
  if (!rows.some(({ state }) => state === 'failed' || state === 'held')) {
    throw new FlightgraphError(
      `The dataset "${dataset}" has no failed or held delivery ${workflowId}. \`flightgraph status\` lists them.`,
    );
  }
  const client = await session.temporal();
  if (rows.some(({ state }) => state === 'failed') && (await describeOpen(client, workflowId))) {
    await client.workflow.getHandle(workflowId).terminate('Removed by an operator');
  }
  const delivery = workflowId.slice(deliveryWorkflowId(dataset, '').length);
  await updateLedger(await session.bucket(), dataset, (ledger) => withdrawDelivery(ledger, delivery));
  return { months: rows.map(({ month }) => outcomeRow(month, 'removed', { workflowId, note: 'delivery withdrawn' })) };
}
