// A month's workflow is not its caller's child: it may be running already, and it may wait for an operator long after
// the caller has gone. These activities start or wake it, relay its progress, and return when it ends or waits.
import { Context } from '@temporalio/activity';
import type { WorkflowHandle } from '@temporalio/client';
import {
  deliveryWorkflowId,
  monthWorkflowId,
  REPLAN_SIGNAL,
  RETRY_SIGNAL,
  STOP_SIGNAL,
} from '../model/workflow/names.ts';
import type { Outcome, WorkflowResult } from '../model/workflow/outcome.ts';
import type { Heartbeat } from '../model/workflow/progress.ts';
import type { DeliveryRequest, JobStart, MonthRequest, Scope } from '../model/workflow/requests.ts';
import { type Ending, followWorkflow } from '../monitoring/follow-workflow.ts';
import type { JobLabel } from '../model/workflow/jobs.ts';
import { ifOpen } from '../monitoring/workflow-runs.ts';
import { startOnce } from './alerts.ts';

type Followed<Result> = Promise<Ending<Result>>;

/** A backfill follows several workflows at once, and each question and each heartbeat costs Temporal a read or a write. */
const RELAY_MS = 1000;

export function followMonth({ isRetry, ...request }: MonthRequest & { isRetry?: boolean }): Followed<Outcome> {
  const signal = isRetry ? { signal: RETRY_SIGNAL, signalArgs: [] } : { signal: REPLAN_SIGNAL, signalArgs: [request] };
  return followShared('loadMonth', monthWorkflowId(request.dataset, request.month), request, signal);
}

export function followDelivery(request: DeliveryRequest): Followed<Outcome> {
  const workflowId = deliveryWorkflowId(request.dataset, request.delivery);
  return followShared('deliver', workflowId, request, { signal: RETRY_SIGNAL, signalArgs: [] });
}

/** Other jobs may want the same work, so it is the workflow that decides whether to stop. */
function followShared(
  type: string,
  workflowId: string,
  request: object,
  signal: { signal: string; signalArgs: object[] },
): Followed<Outcome> {
  const { client, info } = Context.current();
  const options = { workflowId, taskQueue: info.taskQueue, priority: info.priority, args: [request], ...signal };
  return follow(
    workflowId,
    () => client.workflow.signalWithStart(type, options),
    (handle) => handle.signal(STOP_SIGNAL),
  );
}

/** Starts a job, or without `start` wakes a workflow that waits with failed work. */
export function followJob({
  dataset,
  workflowId,
  start,
}: Scope & { workflowId: string; start?: JobStart }): Followed<WorkflowResult> {
  const { client, info } = Context.current();
  if (!start) return follow(workflowId, () => ifOpen(client.workflow.getHandle(workflowId).signal(RETRY_SIGNAL)));
  const job: JobLabel = { dataset, what: start.what, startedBy: 'retry' };
  const options = {
    workflowId,
    taskQueue: info.taskQueue,
    priority: info.priority,
    args: [start.request],
    memo: { job },
  };
  const begin = (): Promise<void> =>
    startOnce(client.workflow.start(start.type, { ...options, workflowIdReusePolicy: 'REJECT_DUPLICATE' }));
  return follow(workflowId, begin, (handle) => handle.cancel());
}

/** If the caller is cancelled, `stop` passes that on, and the workflow is still followed to see how far it came. */
async function follow<Result>(
  workflowId: string,
  begin: () => Promise<unknown>,
  stop?: (handle: WorkflowHandle) => Promise<unknown>,
): Followed<Result> {
  const context = Context.current();
  const { client, info } = context;
  const state: Heartbeat = { done: 0, total: 0, best: 0, relayed: [] };
  // Only an attempt that has begun sends heartbeats. The next one must not wake a workflow that has since failed.
  if (!info.heartbeatDetails) await begin();
  context.heartbeat(state);
  const timer = setInterval(() => context.heartbeat(state), RELAY_MS);
  const leaving = new AbortController();
  context.cancelled
    .catch(async (reason: unknown) => {
      if (!stop || !context.cancellationDetails?.cancelRequested) throw reason;
      await ifOpen(stop(client.workflow.getHandle(workflowId)));
    })
    .catch((reason: unknown) => leaving.abort(reason));
  try {
    return await followWorkflow<Result>(client, workflowId, {
      onProgress: (progress) => (state.relayed = progress),
      signal: leaving.signal,
      pollMs: RELAY_MS,
    });
  } finally {
    clearInterval(timer);
  }
}
