import { ActivityCancellationType, type ActivityInterfaceFor, proxyActivities } from '@temporalio/workflow';
import type { Activities } from '../activities/activities.ts';
import { HEARTBEAT_TIMEOUT_MS } from '../model/workflow/progress.ts';

/**
 * The activities, labelled for the UI's timeline. Attempts are unlimited here: a stage itself ends its retries, once
 * it has failed for `retryForMs` without progress. A lost worker shows by its missing heartbeats.
 */
export function activities(
  summary: string,
  limits: { maximumAttempts?: number } = {},
): ActivityInterfaceFor<Activities> {
  return proxyActivities<Activities>({
    summary,
    startToCloseTimeout: '30 days',
    heartbeatTimeout: HEARTBEAT_TIMEOUT_MS,
    // Nothing waits for a cancelled attempt to stop: the fencing token keeps it from writing.
    cancellationType: ActivityCancellationType.TRY_CANCEL,
    retry: { initialInterval: '1 second', backoffCoefficient: 2, maximumInterval: '30 seconds', ...limits },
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
} as const;
