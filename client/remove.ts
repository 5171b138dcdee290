import { isMonth, type Month } from '../model/calendar/month.ts';
import { FlightgraphError, UsageError } from '../model/errors.ts';
import { monthsOfDelivery, withdrawDelivery, withdrawPiece } from '../model/ledger/deliveries.ts';
import { enterRemoval } from '../model/ledger/entries.ts';
import { piecesNamed } from '../model/ledger/listings.ts';
import { gapsIn } from '../model/ledger/status.ts';
import { deliveryWorkflowId, monthWorkflowId, REPLAN_SIGNAL } from '../model/workflow/names.ts';
import { joinOutcomes, type Outcome, outcomeRow } from '../model/workflow/outcome.ts';
import type { MonthRequest } from '../model/workflow/requests.ts';
import { describeOpen } from '../monitoring/workflow-runs.ts';
import { nextStamp, readLedger, updateLedger } from '../stores/bucket/ledger.ts';
import { listLoads } from '../stores/graph/loads.ts';
import { mapLimited } from '../util/async.ts';
import { listSome } from '../util/words.ts';
import { scopeOf, type WorkflowOptions } from './options.ts';
import { runForOutcome } from './run-workflow.ts';
import type { Session } from './session.ts';
import { knownStatus, status } from './status.ts';

/** Takes a month out of the graph, a piece out of its months, or a failed or held delivery off the status. raw/ stays. */
export async function remove(session: Session, subject: string, options: WorkflowOptions): Promise<Outcome> {
  const scope = scopeOf(session.dataset, options);
  const replan = (month: Month): Promise<Outcome> => {
    const request: MonthRequest = { ...scope, month };
    const signal = { name: REPLAN_SIGNAL, args: [request] };
    const start = { type: 'loadMonth', workflowId: monthWorkflowId(scope.dataset, month), request, signal };
    return runForOutcome(session, start, { wait: options.wait, month });
  };
  // A mistyped month is refused before any service is asked.
  if (/^[\d-]{0,7}$/.test(subject) && !isMonth(subject)) throw neitherMonthNorPiece(subject);
  if (isMonth(subject)) return removeMonth(session, subject).then(() => replan(subject));
  return withdraw(session, await workflowIdOf(session, subject), replan);
}

async function removeMonth(session: Session, month: Month): Promise<void> {
  const { dataset } = session;
  const rows = await status(session);
  if (!rows.some((row) => row.month === month) && !gapsIn(rows).includes(month)) {
    throw new FlightgraphError(
      `The dataset "${dataset}" has no month ${month}. \`flightgraph status\` lists them.`,
      'no-such-month',
      { dataset, month },
    );
  }
  await updateLedger(await session.bucket(), dataset, (ledger) => enterRemoval(ledger, month, nextStamp(ledger)));
}

async function workflowIdOf(session: Session, subject: string): Promise<string> {
  const named = piecesNamed(await readLedger(await session.bucket(), session.dataset), subject);
  const [workflowId = subject, another] = named;
  if (another !== undefined) {
    throw new FlightgraphError(
      `Several pieces are named ${subject}: ${listSome(named, 3)}. Give the workflow id of one. \`flightgraph pieces\` lists them.`,
      'no-such-delivery',
      { dataset: session.dataset },
    );
  }
  if (!workflowId.startsWith('deliver-')) throw neitherMonthNorPiece(subject);
  return workflowId;
}

function neitherMonthNorPiece(subject: string): Error {
  return new UsageError(
    `"${subject}" is not a month, and no piece has that name. Write a month as YYYY-MM, such as 2024-01. \`flightgraph pieces\` lists the pieces.`,
  );
}

/** A piece can be held in one month and count in the next. Whoever dismisses the hold must not lose the rows that count. */
async function withdraw(
  session: Session,
  workflowId: string,
  replan: (month: Month) => Promise<Outcome>,
): Promise<Outcome> {
  const { dataset, listener } = session;
  const bucket = await session.bucket();
  const delivery = workflowId.slice(deliveryWorkflowId(dataset, '').length);
  const hasFailed = (await knownStatus(session)).rows.some(
    (row) => row.workflowId === workflowId && row.state === 'failed',
  );
  const { held, counting } = monthsOfDelivery(await readLedger(bucket, dataset), delivery);
  const withdrawn = (month: Month | null): Outcome => ({
    months: [outcomeRow(month, 'removed', { workflowId, note: 'delivery withdrawn' })],
  });
  if (workflowId !== deliveryWorkflowId(dataset, delivery) || (!hasFailed && held.length + counting.length === 0)) {
    throw new FlightgraphError(
      `The dataset "${dataset}" has no piece, and no failed or held delivery, with the id ${workflowId}. \`flightgraph status\` and \`flightgraph pieces\` list them.`,
      'no-such-delivery',
      { dataset },
    );
  }
  const client = await session.temporal();
  if (hasFailed || held.length > 0) {
    if (hasFailed && (await describeOpen(client, workflowId))) {
      await client.workflow.getHandle(workflowId).terminate('Removed by an operator');
    }
    await updateLedger(bucket, dataset, (ledger) => withdrawDelivery(ledger, delivery));
    if (counting.length > 0) {
      listener.say(`It is still a piece of ${listSome(counting)}. To take it out there too, run this command again.`);
    }
    return { months: joinOutcomes([...held, ...(hasFailed ? [null] : [])].map(withdrawn)).months };
  }
  await updateLedger(bucket, dataset, (ledger) => withdrawPiece(ledger, delivery));
  const outcomes = await mapLimited(counting, 1, async (month) => {
    // A month that was only uploaded still waits for its backfill.
    const isAtWork = await describeOpen(client, monthWorkflowId(dataset, month));
    const isInGraph = isAtWork ?? (await listLoads(await session.graph(), dataset, month)).length > 0;
    return isInGraph ? replan(month) : withdrawn(month);
  });
  return { months: joinOutcomes(outcomes).months };
}
