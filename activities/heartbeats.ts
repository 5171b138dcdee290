import { ApplicationFailure, Context, log } from '@temporalio/activity';
import { type Coded, codedOf, FlightgraphError, isMistake, messageOf, patienceFor } from '../model/errors.ts';
import { failedAlert } from '../model/workflow/alerts.ts';
import { FAILURE_TYPES } from '../model/workflow/names.ts';
import type { Heartbeat, OnProgress } from '../model/workflow/progress.ts';
import { DEFAULT_RETRY_FOR_MS, type Scope } from '../model/workflow/requests.ts';
import { WriteGuard } from '../stores/write-guard.ts';
import type { ActivityContext, WorkerResources } from './context.ts';
import { PRIORITIES } from '../model/workflow/jobs.ts';
import { workOf } from './alerts.ts';
import { untilAborted } from '../util/async.ts';
import { storesGuardedBy } from '../stores/stores.ts';

const HEARTBEAT_MS = 500;

/** How often a stage may take its worker down with it, without progress, before it stops being handed out. */
const SILENT_ATTEMPTS = 5;

/** What Temporal answers to the heartbeat of an attempt that is no longer wanted. That is no failure of the stage. */
const TAKEN_AWAY = ['ActivityNotFoundError', 'ActivityCancelledError'];

/**
 * Wraps an activity's work: sends its heartbeats, and decides which of its errors Temporal retries. `retryForMs` counts
 * from the first failure after the last progress, which no timeout of Temporal's own can express.
 */
export function withHeartbeats<Input extends Scope>(
  work: (input: Input, context: ActivityContext) => Promise<unknown>,
  { heavyWork, ...resources }: WorkerResources,
  announcesFailure: boolean,
): (input: Input) => Promise<unknown> {
  return async (input) => {
    const context = Context.current();
    const state: Heartbeat = {
      done: 0,
      total: 0,
      best: 0,
      ...(context.info.heartbeatDetails as Heartbeat | undefined),
    };
    const hasFailedFor = (ms: number): boolean => Date.now() - (state.failingSince ??= Date.now()) >= ms;
    const retryForMs = input.retryForMs ?? DEFAULT_RETRY_FOR_MS;
    const isAnnounced = announcesFailure && Boolean(resources.webhookUrl);
    const giveUp = async (message: string, type: string, coded?: Coded): Promise<never> => {
      const { workflowId = '', runId = '' } = context.info.workflowExecution ?? {};
      // A month whose load is gone is planned again, and has not failed. A month's own stages are nobody's mistake.
      const isOfMonth = ['month', 'afterLoad'].some((field) => field in input);
      const isNews = type !== FAILURE_TYPES.loadGone && (isOfMonth || !isMistake(coded?.code));
      if (isAnnounced && isNews) {
        await resources.alert(
          failedAlert(await workOf(input, resources.stores), workflowId, message, `${runId} ${message}`),
        );
      }
      throw failure(message, type, true, state, coded);
    };

    if (context.info.attempt > 1) {
      state.attemptsSince = (state.attemptsSince ?? 0) + 1;
      if (hasFailedFor(retryForMs) && state.attemptsSince > SILENT_ATTEMPTS) {
        const message = 'The worker stopped in this stage again and again. Check its log and its memory.';
        return giveUp(message, FAILURE_TYPES.stalled);
      }
      context.heartbeat(state);
    }
    const timer = setInterval(() => context.heartbeat(state), HEARTBEAT_MS);
    const watchdog = new Watchdog(context.cancellationSignal, resources.stallAfterMs);
    const onProgress: OnProgress = (done, total) => {
      watchdog.feed();
      Object.assign(state, { done, total });
      if (done <= state.best) return;
      Object.assign(state, { best: done, failingSince: undefined, attemptsSince: undefined, error: undefined });
    };
    const started = Date.now();
    let isDone = false;
    try {
      // Temporal's priority orders only the tasks that no worker has taken yet, and a worker takes all of them.
      const priority = -(context.info.priority?.priorityKey ?? PRIORITIES.usual);
      const limitHeavyWork: ActivityContext['limitHeavyWork'] = (heavy) =>
        watchdog.queue((turn) => heavyWork.add(turn, { priority }), heavy);
      // Unlike the usual heartbeat, this one waits for Temporal's answer.
      const guard = new WriteGuard(() => context.client.activity.heartbeat(context.info.taskToken, state));
      const stores = storesGuardedBy(resources.stores, guard);
      const result = await watchdog.watch(
        work(input, { ...resources, stores, signal: watchdog.signal, onProgress, limitHeavyWork }),
      );
      log.info('Stage done', { dataset: input.dataset, durationMs: Date.now() - started });
      if (isAnnounced) await resources.recover(await workOf(input, resources.stores));
      isDone = true;
      return result;
    } catch (error) {
      state.attemptsSince = 0;
      if (context.cancellationSignal.aborted) throw context.cancellationSignal.reason;
      if (TAKEN_AWAY.includes((error as Error).name)) throw error;
      if (error instanceof FlightgraphError) return await giveUp(error.message, error.name, codedOf(error));
      state.error = messageOf(error);
      log.warn('Stage failed', { dataset: input.dataset, error });
      if (hasFailedFor(Math.min(retryForMs, patienceFor(error))))
        return await giveUp(state.error, FAILURE_TYPES.transient);
      throw failure(state.error, FAILURE_TYPES.transient, false, state);
    } finally {
      clearInterval(timer);
      watchdog.stop();
      // The next attempt reads this state. Each heartbeat costs Temporal a write, so a stage that is done sends none.
      if (!isDone) context.heartbeat(state);
    }
  };
}

function failure(
  message: string,
  type: string,
  nonRetryable: boolean,
  { done, total }: Heartbeat,
  coded?: Coded,
): ApplicationFailure {
  const details = [total > 0 ? `${Math.floor((100 * done) / total)}%` : null, ...(coded ? [coded] : [])];
  const error = ApplicationFailure.create({ message, type, nonRetryable, details });
  // The UI would show this function's stack, which says nothing about the cause.
  error.stack = '';
  return error;
}

/**
 * Ends an attempt that has given no sign of life for too long. Heartbeats come from a timer, so they show only that the
 * worker is alive, and Temporal would take a stage that hangs for a healthy one.
 */
export class Watchdog {
  readonly signal: AbortSignal;
  private readonly stalled = new AbortController();
  private readonly timer: NodeJS.Timeout;
  private waiting = 0;

  constructor(cancelled: AbortSignal, stallAfterMs: number) {
    this.signal = AbortSignal.any([cancelled, this.stalled.signal]);
    const message = `The stage made no progress for ${stallAfterMs / 1000} s, and was stopped. If it needs longer, raise FLIGHTGRAPH_STALL_AFTER.`;
    this.timer = setTimeout(() => this.waiting > 0 || this.stalled.abort(new Error(message)), stallAfterMs);
  }

  feed(): void {
    if (!this.stalled.signal.aborted) this.timer.refresh();
  }

  /** Gives up on the work when it stalls, even if it never looks at the signal. */
  async watch<T>(work: Promise<T>): Promise<T> {
    return untilAborted(work, this.stalled.signal);
  }

  /** Waiting for one's turn is no stall, and work that stalls gives its turn back. */
  queue<T>(limit: (turn: () => Promise<T>) => Promise<T>, work: () => Promise<T>): Promise<T> {
    this.waiting++;
    return limit(() => {
      this.waiting--;
      this.feed();
      this.signal.throwIfAborted();
      return this.watch(work());
    });
  }

  stop(): void {
    clearTimeout(this.timer);
  }
}
