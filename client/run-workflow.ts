import { setTimeout as sleep } from 'node:timers/promises';
import { relaySupervisor } from '../infra/local/supervisor.ts';
import { isOutage, unreachable } from '../infra/temporal-client.ts';
import type { Month } from '../model/calendar/month.ts';
import { hasListsToJoin } from '../model/network/reference.ts';
import { failedRow, type Outcome, outcomeRow } from '../model/workflow/outcome.ts';
import type { Progress } from '../model/workflow/progress.ts';
import { type Ending, followWorkflow } from '../monitoring/follow-workflow.ts';
import { hasPollers } from '../monitoring/workflow-runs.ts';
import { readReading } from '../stores/bucket/clean.ts';
import { readImportedReference } from '../stores/bucket/reference.ts';
import type { WaitOptions } from './options.ts';
import type { Session } from './session.ts';

/** How long a caller waits for Temporal to come back. The workflow itself waits for as long as it takes. */
const OUTAGE_MS = 180_000;

export interface WorkflowStart {
  type: string;
  workflowId: string;
  request: object;
  /** Also reaches a run that has this id already. */
  signal?: { name: string; args: object[] };
}

/** Starts a workflow, or joins the open one of the same id. */
export async function startWorkflow(
  session: Session,
  { type, workflowId, request, signal }: WorkflowStart,
): Promise<void> {
  const [client, { temporal }] = await Promise.all([session.temporal(), session.connections()]);
  const { taskQueue, namespace, ui } = temporal;
  const options = { workflowId, taskQueue, args: [request], workflowIdConflictPolicy: 'USE_EXISTING' as const };
  if (signal) await client.workflow.signalWithStart(type, { ...options, signal: signal.name, signalArgs: signal.args });
  else await client.workflow.start(type, options);
  const path = `/namespaces/${encodeURIComponent(namespace)}/workflows/${encodeURIComponent(workflowId)}`;
  session.listener.onWorkflow?.(workflowId, ui === undefined ? null : ui + path);
  if (session.settings.configured.temporal && !(await hasPollers(client, taskQueue))) {
    session.listener.say(
      `No worker is polling the task queue "${taskQueue}" at ${temporal.address}. The work waits until one does: start it with \`flightgraph worker\`.`,
    );
  }
}

/** Follows a workflow to its end or its wait for an operator, through a restart of Temporal or of the local worker. */
export async function follow<Result>(
  session: Session,
  workflowId: string,
  onProgress: (progress: Progress[]) => void = session.listener.onProgress,
): Promise<Ending<Result>> {
  const [client, connections] = await Promise.all([session.temporal(), session.connections()]);
  const { say } = session.listener;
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
        return await followWorkflow<Result>(client, workflowId, { onProgress: report });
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

/** Starts a workflow that ends in months, and gives how they came out. A failure of the workflow itself is one row. */
export async function runForOutcome(
  session: Session,
  start: WorkflowStart,
  { wait = true, month = null }: WaitOptions & { month?: Month | null },
  onProgress?: (progress: Progress[]) => void,
): Promise<Outcome> {
  await startWorkflow(session, start);
  if (!wait) return { months: [outcomeRow(month, 'running', { workflowId: start.workflowId })] };
  const followed = await follow<Outcome>(session, start.workflowId, onProgress);
  if (followed.ending !== 'done') return { months: [failedRow(month, followed.failure)] };
  const { months, report, reading, notices = [] } = followed.result;
  for (const notice of notices) session.listener.say(notice);
  await sayListMatches(session, followed.result);
  const whole =
    reading === undefined ? report : (await readReading(await session.bucket(), session.dataset, reading)).report;
  // Only the workflow knows which of the reading's rows its months had already.
  const counts = report && { accepted: report.accepted, repeated: report.repeated };
  return { months, ...(whole && { report: { ...whole, ...counts } }) };
}

/** A list that was imported before a month arrived meets the month's places only now. */
async function sayListMatches(session: Session, { months }: Outcome): Promise<void> {
  const loaded = months.flatMap(({ month, state, note }) => (month && state === 'loaded' && !note ? [month] : []));
  if (loaded.length === 0) return;
  const { table } = await readImportedReference(await session.bucket(), session.dataset);
  if (hasListsToJoin(table)) await (await import('./join-lists.ts')).joinLoadedMonths(session, table, loaded);
}
