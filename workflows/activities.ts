import {
  ActivityCancellationType,
  type ActivityInterfaceFor,
  CancellationScope,
  isCancellation,
  proxyActivities,
  proxyLocalActivities,
} from '@temporalio/workflow';
import type { Activities } from '../activities/activities.ts';
import { HEARTBEAT_TIMEOUT_MS } from '../model/workflow/progress.ts';

/**
 * The activities, labelled for the UI's timeline. Attempts are unlimited here: a stage itself ends its retries, once
 * it has failed for `retryForMs` without progress. A lost worker shows by its missing heartbeats.
 */
export function activities(
  summary: string,
  { maximumAttempts, seesToCancel }: { maximumAttempts?: number; seesToCancel?: boolean } = {},
): ActivityInterfaceFor<Activities> {
  return proxyActivities<Activities>({
    summary,
    startToCloseTimeout: '30 days',
    heartbeatTimeout: HEARTBEAT_TIMEOUT_MS,
    // Nothing waits for a cancelled stage to stop: the fencing token keeps it from writing.
    cancellationType: ActivityCancellationType[seesToCancel ? 'WAIT_CANCELLATION_COMPLETED' : 'TRY_CANCEL'],
    retry: { initialInterval: '1 second', backoffCoefficient: 2, maximumInterval: '30 seconds', maximumAttempts },
  });
}

/** The activities that only ask the worker or Temporal something, and are no stage. A cancelled run calls them too. */
export function locally<T>(call: (local: ActivityInterfaceFor<Activities>) => Promise<T>): Promise<T> {
  return CancellationScope.nonCancellable(() =>
    call(proxyLocalActivities<Activities>({ startToCloseTimeout: '1 minute' })),
  );
}

/** Has another workflow followed to its end. Null if this one is cancelled before that could be seen. */
export function following<T>(
  summary: string,
  follow: (labelled: ActivityInterfaceFor<Activities>) => Promise<T>,
): Promise<T | null> {
  return follow(activities(summary, { seesToCancel: true })).catch((error: unknown) => {
    if (isCancellation(error)) return null;
    throw error;
  });
}

/**
 * The changes to the order of activities since 0.1.0, as ids for `patched`. A workflow that had passed the
 * place of a change before the upgrade replays without it.
 */
export const PATCHES = {
  noteDownloads: 'note-downloads',
  watchEveryLoad: 'watch-every-load',
  rankNodes: 'rank-nodes',
  refreshNextRun: 'refresh-next-run',
  clearFailureAgain: 'clear-failure-again',
  publishParquet: 'publish-parquet',
  check: 'check',
  announce: 'announce',
  jobs: 'jobs',
  connect: 'connect',
  loadEarly: 'load-early',
  readBetweenDownloads: 'read-between-downloads',
  renewStale: 'renew-stale',
} as const;
