import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { relaySupervisor } from '../infra/local/supervisor.ts';
import { isOutage, unreachable } from '../infra/temporal-client.ts';
import { hasListsToJoin } from '../model/network/reference.ts';
import { failedRow, outcomeOfResult, type OutcomeRow, type WorkflowResult } from '../model/workflow/outcome.ts';
import type { Progress } from '../model/workflow/progress.ts';
import { type Ending, followWorkflow } from '../monitoring/follow-workflow.ts';
import { hasPollers } from '../monitoring/workflow-runs.ts';
import { findReading } from '../stores/bucket/clean.ts';
import { readImportedReference } from '../stores/bucket/reference.ts';
import type { WaitOptions } from './options.ts';
import type { Session } from './session.ts';
import type { TemporalConnection } from '../model/connections.ts';
import { FlightgraphError, UsageError } from '../model/errors.ts';
import {
  jobId,
  type JobLabel,
  type JobOutcome,
  type JobType,
  PRIORITIES,
  stateOfRows,
} from '../model/workflow/jobs.ts';

/** How long a caller waits for Temporal to come back. The workflow itself waits for as long as it takes. */
const OUTAGE_MS = 180_000;

export interface WorkflowStart {
  type: JobType;
  workflowId: string;
  request: object;
  /** What `job list` calls it. Without it, the workflow is part of other work and is not listed. */
  what?: string;
  /** It gives way to a single month's work. */
  isBulk?: boolean;
  /** The ledger already counts on it, so it starts even if the caller has aborted. */
  isOwed?: boolean;
}

/** An id that no other job has. `about` is for whoever reads it. */
export function newJobId({ dataset }: Session, type: JobType, about?: string): string {
  return jobId(type, dataset, `${about === undefined ? '' : `${about}-`}${randomBytes(4).toString('hex')}`);
}

/** Starts a workflow, or joins the open one of the same id. */
export async function startWorkflow(
  session: Session,
  { type, workflowId, request, what, isBulk, isOwed }: WorkflowStart,
): Promise<void> {
  const { dataset, listener, signal } = session;
  const [client, { temporal }] = await Promise.all([session.temporal(), session.connections()]);
  if (!isOwed) signal?.throwIfAborted();
  const job: JobLabel | undefined =
    what === undefined ? undefined : { dataset, what, startedBy: listener.name ?? 'client' };
  await client.workflow.start(type, {
    workflowId,
    taskQueue: temporal.taskQueue,
    args: [request],
    workflowIdConflictPolicy: 'USE_EXISTING',
    priority: { priorityKey: PRIORITIES[isBulk ? 'bulk' : 'usual'] },
    ...(job && { memo: { job } }),
  });
  await announce(session, workflowId);
}

/** Tells the listener which job it is about to wait for, and if nobody is there to do it. */
export async function announce(session: Session, job: string): Promise<void> {
  const { temporal } = await session.connections();
  session.listener.onJob?.(job, urlOfWorkflow(temporal, job));
  if (session.settings.configured.temporal && !(await hasPollers(await session.temporal(), temporal.taskQueue))) {
    session.listener.say(
      `No worker is polling the task queue "${temporal.taskQueue}" at ${temporal.address}. The work waits until one does: start it with \`flightgraph worker\`.`,
    );
  }
}

/** A workflow's page in the Temporal UI. */
export function urlOfWorkflow({ ui, namespace }: TemporalConnection, workflowId: string): string | null {
  return ui === undefined
    ? null
    : `${ui}/namespaces/${encodeURIComponent(namespace)}/workflows/${encodeURIComponent(workflowId)}`;
}

/** Follows a workflow to its end or its wait for an operator, through a restart of Temporal or of the local worker. */
async function follow<Result>(session: Session, workflowId: string, runId?: string): Promise<Ending<Result>> {
  const [client, connections] = await Promise.all([session.temporal(), session.connections()]);
  const { say, onProgress } = session.listener;
  const stop = new AbortController();
  const relaying = relaySupervisor(session.settings.home, say, stop.signal);
  let outageSince: number | undefined;
  const report = (progress: Progress[]): void => {
    outageSince = undefined;
    onProgress(progress);
  };
  try {
    for (;;) {
      try {
        return await followWorkflow<Result>(client, workflowId, { onProgress: report, runId, signal: session.signal });
      } catch (error) {
        if (!isOutage(error)) throw error;
        if (outageSince === undefined) say(`Temporal does not answer. Waiting for it; ${workflowId} loses nothing.`);
        if (Date.now() - (outageSince ??= Date.now()) > OUTAGE_MS) throw unreachable(connections.temporal, error);
        await sleep(1000);
      }
    }
  } finally {
    stop.abort();
    await relaying;
    onProgress([]);
  }
}

/** Starts a job and, unless told not to wait, gives how it came out. */
export async function runJob(
  session: Session,
  start: WorkflowStart,
  { wait = true }: WaitOptions,
): Promise<JobOutcome> {
  await startWorkflow(session, start);
  return wait ? outcomeOfJob(session, start.workflowId) : { job: start.workflowId, state: 'running', months: [] };
}

/** Waits for a job, and says its notices. A failure of the workflow itself is one row. */
export async function outcomeOfJob(session: Session, job: string, runId?: string): Promise<JobOutcome> {
  const followed = await follow<WorkflowResult>(session, job, runId);
  if (followed.ending !== 'done' && followed.ending !== 'cancelled')
    return { job, state: 'failed', months: [failedRow(null, followed.failure)] };
  const ended = followed.ending === 'done' ? followed.result : (followed.outcome ?? { months: [] });
  const { months, report, reading, runs, notices = [] } = outcomeOfResult(ended);
  for (const notice of notices) session.listener.say(notice);
  await sayListMatches(session, months);
  // An old job's reading may have been pruned.
  const stored = reading === undefined ? null : await findReading(await session.bucket(), session.dataset, reading);
  const whole = stored?.report ?? report;
  // Only the workflow knows which of the reading's rows its months had already.
  const counts = report && { accepted: report.accepted, repeated: report.repeated };
  const state = followed.ending === 'done' ? stateOfRows(months) : 'cancelled';
  return { job, state, months, ...(runs && { runs }), ...(whole && { report: { ...whole, ...counts } }) };
}

/** Waits for a workflow that gives no months, and throws if it fails. */
export async function resultOfWorkflow<Result>(session: Session, workflowId: string): Promise<Result> {
  const followed = await follow<Result>(session, workflowId);
  if (followed.ending === 'done') return followed.result;
  const { code = 'job-failed', facts } = ('coded' in followed && followed.coded) || {};
  const { error } = followed.failure;
  throw code === 'usage' ? new UsageError(error) : new FlightgraphError(error, code, { ...facts, job: workflowId });
}

/** A list that was imported before a month arrived meets the month's places only now. */
async function sayListMatches(session: Session, months: OutcomeRow[]): Promise<void> {
  const loaded = months.flatMap(({ month, state, note }) => (month && state === 'loaded' && !note ? [month] : []));
  if (loaded.length === 0) return;
  const { table } = await readImportedReference(await session.bucket(), session.dataset);
  if (hasListsToJoin(table)) await (await import('./join-lists.ts')).joinLoadedMonths(session, table, loaded);
}
