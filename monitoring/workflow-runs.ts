import { setTimeout as sleep } from 'node:timers/promises';
import type { Client, WorkflowExecutionDescription, WorkflowExecutionInfo } from '@temporalio/client';
import type { DatasetState, WorkflowStage } from '../model/ledger/status.ts';
import {
  type Heartbeat,
  DOWNLOAD_STAGE,
  LOAD_MONTHS_STAGE,
  PLAN_STAGE,
  type Progress,
} from '../model/workflow/progress.ts';
import { mapLimited } from '../util/async.ts';
import { jobId, type JobLabel } from '../model/workflow/jobs.ts';
import { failedWorkPrefix, monthWorkflowId } from '../model/workflow/names.ts';
import type { Outcome } from '../model/workflow/outcome.ts';
import { scheduledJobPrefix } from '../model/workflow/schedule.ts';

/** What a workflow keeps in its memo. Temporal gives a memo out with no worker running. */
type WorkflowMemo = Partial<WorkflowStage & Pick<Progress, 'subject' | 'done' | 'total'>> & {
  dataset?: string;
  job?: JobLabel;
  /** Of a run that came to its end: its first row that failed or is held, or if it was cancelled its outcome. */
  error?: string;
  outcome?: Outcome;
};

export function memoOf({ memo = {} }: Pick<WorkflowExecutionInfo, 'memo'>): WorkflowMemo {
  return memo;
}

/** A payload as Temporal's own messages have it. Undefined if it is empty. */
export function decoded(payload: { data?: Uint8Array | null } | null | undefined): unknown {
  return payload?.data?.length ? JSON.parse(Buffer.from(payload.data).toString()) : undefined;
}

export function stageOf(run: Pick<WorkflowExecutionInfo, 'memo'>): WorkflowStage {
  const { stage = null, failure = null } = memoOf(run);
  return { stage, failure };
}

/** Sends something to a workflow that may have ended, or never have been. */
export async function ifOpen(sending: Promise<unknown>): Promise<void> {
  await sending.catch((error: unknown) => {
    if ((error as Error).name !== 'WorkflowNotFoundError') throw error;
  });
}

/** A run, or without `runId` the one that has this id now. */
export async function describeRun(
  client: Client,
  workflowId: string,
  runId?: string,
): Promise<WorkflowExecutionDescription | null> {
  try {
    return await client.workflow.getHandle(workflowId, runId).describe();
  } catch (error) {
    if ((error as Error).name === 'WorkflowNotFoundError') return null;
    throw error;
  }
}

/** The same, if it is open. */
export async function describeOpen(client: Client, workflowId: string): Promise<WorkflowExecutionDescription | null> {
  const description = await describeRun(client, workflowId);
  return description?.status.name === 'RUNNING' ? description : null;
}

/** A condition for a listing. No id has a quote in it, since a dataset's name has none. */
export function idStartsWith(prefixes: readonly string[]): string {
  return `(${[...new Set(prefixes)].map((prefix) => `WorkflowId STARTS_WITH '${prefix}'`).join(' OR ')})`;
}

/** What Temporal adds to a dataset's state. Listings lag, so they and `likely` only say whom to ask. */
export async function openWorkflows(
  client: Client,
  dataset: string,
  likely: string[],
): Promise<Pick<DatasetState, 'open' | 'isReading' | 'isRemoving'>> {
  const ids = new Set(likely);
  const readers = [
    ...(['backfill', 'append', 'copyAndDeliver'] as const).map((type) => jobId(type, dataset, '')),
    scheduledJobPrefix(dataset, 'ingest'),
  ];
  const prefixes = [monthWorkflowId(dataset, ''), failedWorkPrefix(dataset), jobId('resume', dataset, ''), ...readers];
  let [isReading, isRemoving] = [false, false];
  for await (const run of client.workflow.list({
    query: `ExecutionStatus = 'Running' AND ${idStartsWith(prefixes)}`,
  })) {
    const { dataset: owner = dataset, stage } = memoOf(run);
    if (owner !== dataset) continue;
    isRemoving ||= run.type === 'resume';
    if (
      run.type === 'awaitRetry' ||
      (run.type === 'loadMonth' && run.workflowId.length === monthWorkflowId(dataset, 'YYYY-MM').length)
    )
      ids.add(run.workflowId);
    if (readers.some((prefix) => run.workflowId.startsWith(prefix)))
      isReading ||= stage !== PLAN_STAGE && stage !== LOAD_MONTHS_STAGE;
  }
  const descriptions = await mapLimited([...ids], 16, (id) => describeOpen(client, id));
  const open = new Map(descriptions.flatMap((run) => (run ? [[run.workflowId, stageOf(run)] as const] : [])));
  return { open, isReading, isRemoving };
}

/** What a run is doing: its own stage, or the stages of the workflows that it follows. */
export function progressOf(description: WorkflowExecutionDescription): Progress[] {
  const { subject = '', stage, done: finished, total: all } = memoOf(description);
  const months = { done: finished, total: all };
  const heartbeats = (description.raw.pendingActivities ?? []).flatMap(({ heartbeatDetails }) => {
    return (decoded(heartbeatDetails?.payloads?.[0]) as Heartbeat | undefined) ?? [];
  });
  const relayed = heartbeats.flatMap((heartbeat) => heartbeat.relayed ?? []);
  if (stage === LOAD_MONTHS_STAGE) {
    const { done = 0, total = 0 } = months;
    return total > 1 ? [{ subject, stage, done, total }, ...relayed] : relayed;
  }
  const own = heartbeats.find((heartbeat) => !heartbeat.relayed);
  // A backfill loads the months before the one that it fetches.
  if (stage !== DOWNLOAD_STAGE && heartbeats.some((heartbeat) => heartbeat.relayed)) return relayed;
  const {
    done = 0,
    total = 0,
    error,
  }: Partial<Heartbeat> = own ?? (description.raw.pendingChildren?.length ? months : {});
  return stage ? [{ subject, stage, done, total, error }, ...relayed] : [];
}

/** Temporal lists a worker for minutes after its last poll, and a live one polls again within this time. */
const POLL_INTERVAL_SECONDS = 75;

export async function hasPollers(client: Client, taskQueue: string): Promise<boolean> {
  const { pollers } = await client.workflowService.describeTaskQueue({
    namespace: client.options.namespace,
    taskQueue: { name: taskQueue },
  });
  return pollers.some(
    ({ lastAccessTime }) => Date.now() / 1000 - Number(lastAccessTime?.seconds) < POLL_INTERVAL_SECONDS,
  );
}

const POLLER_LOOKS = 8;

/** The same, with patience for a worker that has only just started. */
export async function awaitPollers(client: Client, taskQueue: string): Promise<boolean> {
  for (let look = 1; !(await hasPollers(client, taskQueue)); look++) {
    if (look === POLLER_LOOKS) return false;
    await sleep(250);
  }
  return true;
}
