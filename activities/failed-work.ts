import { activityInfo, getClient } from '@temporalio/activity';
import { withoutQuery } from '../model/sources/address.ts';
import type { WorkKey } from '../model/workflow/jobs.ts';
import { failedWorkPrefix, SETTLED_SIGNAL, STAGE_QUERY } from '../model/workflow/names.ts';
import type { FailedWork } from '../model/workflow/requests.ts';
import { ifOpen } from '../monitoring/workflow-runs.ts';
import { sha256Of } from '../stores/disk/hashing.ts';
import type { WorkerSettings } from './context.ts';

export interface Settlement {
  dataset: string;
  key: WorkKey;
  /** Null if the work is done. */
  failed: FailedWork | null;
}

/** Starts, updates or ends the one workflow that waits with a piece of failed work. */
export async function settleWork({ dataset, key, failed }: Settlement, { btsUrl }: WorkerSettings): Promise<void> {
  const { workflow } = getClient();
  const subject = /^[\w.-]{1,40}$/.test(key.subject) ? key.subject : sha256Of(key.subject).slice(0, 12);
  const workflowId = `${failedWorkPrefix(dataset)}${key.kind}-${subject}`;
  const handle = workflow.getHandle(workflowId);
  // The answer comes after the workflow has dealt with the signal, so that `status` no longer shows the failure.
  if (!failed) return ifOpen(handle.signal(SETTLED_SIGNAL).then(() => handle.query(STAGE_QUERY)));

  const work = structuredClone(failed);
  work.failure.workflowId = workflowId;
  // If BTS has moved, the operator gives the worker the new address before they retry.
  if (work.again.request.btsUrl === withoutQuery(btsUrl)) work.again.request.btsUrl = undefined;
  const { taskQueue, priority } = activityInfo();
  await workflow.signalWithStart('awaitRetry', {
    ...{ workflowId, taskQueue, priority, args: [work], signal: SETTLED_SIGNAL, signalArgs: [work] },
    memo: { dataset, stage: work.failure.stage, failure: work.failure },
  });
}
