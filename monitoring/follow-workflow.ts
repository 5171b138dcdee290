import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Client, WorkflowHandle } from '@temporalio/client';
import { type Coded, messageOf } from '../model/errors.ts';
import type { Failure } from '../model/ledger/ledger.ts';
import type { WorkflowStage } from '../model/ledger/status.ts';
import { detailsOf, FAILURE_TYPES, STAGE_QUERY } from '../model/workflow/names.ts';
import type { Progress } from '../model/workflow/progress.ts';
import { memoOf, progressOf, stageOf } from './workflow-runs.ts';
import type { Outcome } from '../model/workflow/outcome.ts';

/** An end is noticed at once. Only progress and a wait for an operator have to be asked for. */
const POLL_MS = 400;

export type Ending<Result> = (
  | { ending: 'done'; result: Result }
  | { ending: 'waiting' | 'terminated'; failure: Failure }
  | { ending: 'failed'; failure: Failure; coded?: Coded }
  | { ending: 'cancelled'; failure: Failure; outcome?: Outcome }
) & {
  /** The run that was followed, since a later one may take its id. */
  runId?: string;
};

interface Following {
  onProgress: (progress: Progress[]) => void;
  signal?: AbortSignal;
  pollMs?: number;
  /** Without it, the latest run of the id is followed. */
  runId?: string;
}

/** Follows a workflow until it ends or waits for an operator. A reset leads on to the run that it starts. */
export async function followWorkflow<Result>(
  client: Client,
  workflowId: string,
  following: Following,
): Promise<Ending<Result>> {
  const handle = client.workflow.getHandle(workflowId, following.runId);
  const stop = new AbortController();
  // The SDK adds a listener for each of its long polls, and Node would warn of a leak after ten.
  setMaxListeners(0, stop.signal);
  // The long poll only cuts the last pause short. What has happened is always read from the description.
  let ended = untilEnd(client, handle, stop.signal);
  let lastStage = 'start';
  try {
    for (;;) {
      const description = await handle.describe();
      const { stage, failure } = stageOf(description);
      lastStage = stage ?? lastStage;
      const { runId } = description;
      const run = client.workflow.getHandle(workflowId, runId);
      if (description.status.name === 'TERMINATED') {
        return {
          ending: 'terminated',
          failure: { stage: lastStage, workflowId, error: `${workflowId} was terminated.` },
          runId,
        };
      }
      if (description.status.name === 'CANCELLED') {
        const cancelled = { stage: lastStage, workflowId, error: `${workflowId} was cancelled.` };
        return { ending: 'cancelled', failure: cancelled, outcome: memoOf(description).outcome, runId };
      }
      if (description.status.name === 'CONTINUED_AS_NEW') continue;
      if (description.status.name !== 'RUNNING') return { ...(await endingOf<Result>(run, stage)), runId };
      // The memo can predate a signal that wakes the workflow. A query is answered only after that signal.
      const waiting = failure && (await run.query<WorkflowStage>(STAGE_QUERY)).failure;
      if (waiting) return { ending: 'waiting', failure: waiting, runId };
      following.onProgress(progressOf(description));
      if (await Promise.race([ended, sleep(following.pollMs ?? POLL_MS, false, { signal: following.signal })]))
        ended = new Promise(() => undefined);
    }
  } catch (error) {
    following.signal?.throwIfAborted();
    if ((error as Error).name !== 'WorkflowNotFoundError') throw error;
    return { ending: 'terminated', failure: { stage: lastStage, workflowId, error: `${workflowId} was deleted.` } };
  } finally {
    stop.abort();
  }
}

async function untilEnd(client: Client, handle: WorkflowHandle, signal: AbortSignal): Promise<boolean> {
  await client.withAbortSignal(signal, () => handle.result()).catch(() => undefined);
  return true;
}

async function endingOf<Result>(run: WorkflowHandle, stage: string | null): Promise<Ending<Result>> {
  try {
    return { ending: 'done', result: (await run.result()) as Result };
  } catch (error) {
    if ((error as Error).name !== 'WorkflowFailedError') throw error;
    const cause = (error as Error).cause as (Error & { type?: string; details?: unknown[] }) | undefined;
    if (cause?.type === FAILURE_TYPES.someFailed) return { ending: 'done', result: cause.details?.[0] as Result };
    const failure = { stage: stage ?? 'start', workflowId: run.workflowId, error: messageOf(cause ?? error) };
    return { ending: 'failed', failure, coded: detailsOf(cause).coded };
  }
}
