import type { Client, WorkflowExecutionDescription, WorkflowExecutionInfo } from '@temporalio/client';
import type { WorkflowStage } from '../model/ledger/status.ts';
import { type Heartbeat, LOAD_MONTHS_STAGE, type Progress } from '../model/workflow/progress.ts';
import { mapLimited } from '../util/async.ts';

/** What a workflow keeps in its memo. Temporal gives a memo out with no worker running. */
type WorkflowMemo = Partial<WorkflowStage> & Partial<Pick<Progress, 'subject' | 'done' | 'total'>>;

export function stageOf({ memo }: Pick<WorkflowExecutionInfo, 'memo'>): WorkflowStage {
  const { stage = null, failure = null } = (memo ?? {}) as WorkflowMemo;
  return { stage, failure };
}

/** The run that has this id now, if it is open. */
export async function describeOpen(client: Client, workflowId: string): Promise<WorkflowExecutionDescription | null> {
  try {
    const description = await client.workflow.getHandle(workflowId).describe();
    return description.status.name === 'RUNNING' ? description : null;
  } catch (error) {
    if ((error as Error).name === 'WorkflowNotFoundError') return null;
    throw error;
  }
}

/** The open month and delivery workflows of a dataset. Listings lag, so they and `likely` only say whom to ask. */
export async function openWorkflows(
  client: Client,
  dataset: string,
  likely: string[],
): Promise<Map<string, WorkflowStage>> {
  const ids = new Set(likely);
  const query = `ExecutionStatus = 'Running' AND WorkflowId STARTS_WITH 'ingest-${dataset}-'`;
  for await (const { workflowId } of client.workflow.list({ query })) {
    if (workflowId.length === `ingest-${dataset}-YYYY-MM`.length) ids.add(workflowId);
  }
  const descriptions = await mapLimited([...ids], 16, (id) => describeOpen(client, id));
  return new Map(descriptions.flatMap((run) => (run ? [[run.workflowId, stageOf(run)] as const] : [])));
}

/** What a run is doing: its own stage, or the stages of the workflows that it follows. */
export function progressOf(description: WorkflowExecutionDescription): Progress[] {
  const { subject = '', stage, ...months } = (description.memo ?? {}) as WorkflowMemo;
  const heartbeats = (description.raw.pendingActivities ?? []).flatMap(({ heartbeatDetails }) => {
    const data = heartbeatDetails?.payloads?.[0]?.data;
    return data?.length ? [JSON.parse(Buffer.from(data).toString()) as Heartbeat] : [];
  });
  const relayed = heartbeats.flatMap((heartbeat) => heartbeat.relayed ?? []);
  if (stage === LOAD_MONTHS_STAGE) {
    const { done = 0, total = 0 } = months;
    return total > 1 ? [{ subject, stage, done, total }, ...relayed] : relayed;
  }
  if (heartbeats.some((heartbeat) => heartbeat.relayed)) return relayed;
  const { done = 0, total = 0, error } = heartbeats[0] ?? {};
  return stage ? [{ subject, stage, done, total, error }] : [];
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
