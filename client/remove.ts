import { isMonth, type Month } from '../model/calendar/month.ts';
import { FlightgraphError, UsageError } from '../model/errors.ts';
import { isWithdrawn, monthsOfDelivery, withdrawDelivery, withdrawPiece } from '../model/ledger/deliveries.ts';
import { enterRemoval } from '../model/ledger/entries.ts';
import { piecesNamed } from '../model/ledger/listings.ts';
import { gapsIn, QUEUED_STAGE } from '../model/ledger/status.ts';
import type { JobOutcome } from '../model/workflow/jobs.ts';
import { deliveryWorkflowId, failedWorkPrefix, monthWorkflowId } from '../model/workflow/names.ts';
import { type OutcomeRow, outcomeRow } from '../model/workflow/outcome.ts';
import type { ResumeRequest } from '../model/workflow/requests.ts';
import { describeOpen, ifOpen, memoOf, stageOf } from '../monitoring/workflow-runs.ts';
import { nextStamp, readLedger, updateLedger } from '../stores/bucket/ledger.ts';
import { listLoads } from '../stores/graph/loads.ts';
import { listSome } from '../util/words.ts';
import { scopeOf, type WorkflowOptions } from './options.ts';
import { newJobId, runJob } from './run-workflow.ts';
import type { Session } from './session.ts';
import { knownStatus, status } from './status.ts';

/** Takes a month out of the graph, a piece out of its months, or a delivery or failed work off the status. raw/ stays. */
export async function remove(session: Session, subject: string, options: WorkflowOptions): Promise<JobOutcome> {
  const scope = scopeOf(session.dataset, options);
  // A mistyped month is refused before any service is asked.
  if (/^[\d-]{0,7}$/.test(subject) && !isMonth(subject)) throw neitherMonthNorPiece(subject);
  let removal: Removal;
  if (isMonth(subject)) removal = await removeMonth(session, subject);
  else if (subject.startsWith(failedWorkPrefix(session.dataset))) removal = await dismiss(session, subject);
  else removal = await withdraw(session, await workflowIdOf(session, subject));
  const { months, rows } = removal;
  if (months.length === 0) return { job: null, state: 'done', months: rows };
  const request: ResumeRequest = { ...scope, months };
  const workflowId = newJobId(session, 'resume');
  const outcome = await runJob(
    session,
    { type: 'resume', workflowId, request, what: `remove ${subject}`, isOwed: true },
    options,
  );
  return { ...outcome, months: [...outcome.months, ...rows] };
}

interface Removal {
  /** The months in which the graph has to follow. */
  months: Month[];
  /** What is done already. */
  rows: OutcomeRow[];
}

async function dismiss(session: Session, workflowId: string): Promise<Removal> {
  const client = await session.temporal();
  const open = await describeOpen(client, workflowId);
  if (!open || memoOf(open).dataset !== session.dataset) throw noSuchDelivery(session.dataset, workflowId);
  await ifOpen(client.workflow.getHandle(workflowId).cancel());
  await client.workflow
    .getHandle(workflowId)
    .result()
    .catch(() => undefined);
  return { months: [], rows: [outcomeRow(null, 'removed', { workflowId })] };
}

function noSuchDelivery(dataset: string, workflowId: string): Error {
  return new FlightgraphError(
    `The dataset "${dataset}" has no piece, and no failed or held delivery, with the id ${workflowId}. \`flightgraph status\` and \`flightgraph pieces\` list them.`,
    'no-such-delivery',
    { dataset },
  );
}

async function removeMonth(session: Session, month: Month): Promise<Removal> {
  const { dataset } = session;
  const rows = await status(session);
  if (!rows.some((row) => row.month === month) && !gapsIn(rows).includes(month)) {
    throw new FlightgraphError(
      `The dataset "${dataset}" has no month ${month}. \`flightgraph status\` lists them.`,
      'no-such-month',
      { dataset, month },
    );
  }
  session.signal?.throwIfAborted();
  await updateLedger(await session.bucket(), dataset, (ledger) => enterRemoval(ledger, month, nextStamp(ledger)));
  return { months: [month], rows: [] };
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
async function withdraw(session: Session, workflowId: string): Promise<Removal> {
  const { dataset, listener } = session;
  const bucket = await session.bucket();
  const delivery = workflowId.slice(deliveryWorkflowId(dataset, '').length);
  const isUnread = (await knownStatus(session)).rows.some(
    (row) => row.workflowId === workflowId && (row.state === 'failed' || row.stage === QUEUED_STAGE),
  );
  const { held, counting } = monthsOfDelivery(await readLedger(bucket, dataset), delivery);
  const withdrawn = (month: Month | null): OutcomeRow =>
    outcomeRow(month, 'removed', { workflowId, note: 'delivery withdrawn' });
  if (workflowId !== deliveryWorkflowId(dataset, delivery) || (!isUnread && held.length + counting.length === 0))
    throw noSuchDelivery(dataset, workflowId);
  const client = await session.temporal();
  session.signal?.throwIfAborted();
  if (isUnread || held.length > 0) {
    const open = isUnread && (await describeOpen(client, workflowId));
    if (open && stageOf(open).failure)
      await ifOpen(client.workflow.getHandle(workflowId).terminate('Removed by an operator'));
    await updateLedger(bucket, dataset, (ledger) => {
      if (
        isUnread &&
        !ledger.deliveries[delivery] &&
        !isWithdrawn(ledger, delivery) &&
        held.length + counting.length === 0
      )
        throw new FlightgraphError(`${workflowId} was read meanwhile. Remove its month instead.`, 'changed-meanwhile');
      withdrawDelivery(ledger, delivery);
    });
    if (counting.length > 0) {
      listener.say(`It is still a piece of ${listSome(counting)}. To take it out there too, run this command again.`);
    }
    return { months: [], rows: [...held, ...(isUnread ? [null] : [])].map(withdrawn) };
  }
  await updateLedger(bucket, dataset, (ledger) => withdrawPiece(ledger, delivery));
  const removal: Removal = { months: [], rows: [] };
  for (const month of counting) {
    // A month that was only uploaded still waits for its backfill.
    const isAtWork = await describeOpen(client, monthWorkflowId(dataset, month));
    if (isAtWork ?? (await listLoads(await session.graph(), dataset, month)).length > 0) removal.months.push(month);
    else removal.rows.push(withdrawn(month));
  }
  return removal;
}
