import { ApplicationFailure, Context, log } from '@temporalio/activity';
import { FlightgraphError, messageOf } from '../model/errors.ts';
import { FAILURE_TYPES } from '../model/exchange/failure-types.ts';
import type { Heartbeat, OnProgress } from '../model/exchange/progress.ts';
import { DEFAULT_RETRY_FOR_MS, type Scope } from '../model/exchange/requests.ts';
import type { ActivityContext, WorkerResources } from './context.ts';

const HEARTBEAT_MS = 500;

/** How often a stage may take its worker down with it, without progress, before it stops being handed out. */
const SILENT_ATTEMPTS = 5;

/**
 * Wraps an activity's work: sends its heartbeats, and decides which of its errors Temporal retries. `retryForMs` counts
 * from the first failure after the last progress, which no timeout of Temporal's own can express.
 */
export function withHeartbeats<Input extends Scope>(
  work: (input: Input, context: ActivityContext) => Promise<unknown>,
  resources: WorkerResources,
): (input: Input) => Promise<unknown> {
  return async (input) => {
    const context = Context.current();
    const state: Heartbeat = {
      done: 0,
      total: 0,
      best: 0,
      ...(context.info.heartbeatDetails as Heartbeat | undefined),
    };
    const hasFailedLongEnough = (): boolean =>
      Date.now() - (state.failingSince ??= Date.now()) >= (input.retryForMs ?? DEFAULT_RETRY_FOR_MS);
    const onProgress: OnProgress = (done, total) => {
      Object.assign(state, { done, total });
      if (done > state.best)
        Object.assign(state, { best: done, failingSince: undefined, attemptsSince: undefined, error: undefined });
    };

    if (context.info.attempt > 1) {
      state.attemptsSince = (state.attemptsSince ?? 0) + 1;
      if (hasFailedLongEnough() && state.attemptsSince > SILENT_ATTEMPTS) {
        throw failure(
          'The worker stopped in this stage again and again. Check its log and its memory.',
          FAILURE_TYPES.stalled,
          true,
          state,
        );
      }
    }
    context.heartbeat(state);
    const timer = setInterval(() => context.heartbeat(state), HEARTBEAT_MS);
    const started = Date.now();
    try {
      const result = await work(input, { ...resources, signal: context.cancellationSignal, onProgress });
      log.info('Stage done', { dataset: input.dataset, durationMs: Date.now() - started });
      return result;
    } catch (error) {
      state.attemptsSince = 0;
      if (context.cancellationSignal.aborted) throw context.cancellationSignal.reason;
      if (error instanceof FlightgraphError) throw failure(error.message, error.name, true, state);
      state.error = messageOf(error);
      log.warn('Stage failed', { dataset: input.dataset, error });
      throw failure(state.error, FAILURE_TYPES.transient, hasFailedLongEnough(), state);
    } finally {
      clearInterval(timer);
      context.heartbeat(state);
    }
  };
}

function failure(message: string, type: string, nonRetryable: boolean, { done, total }: Heartbeat): ApplicationFailure {
  const details = total > 0 ? [`${Math.floor((100 * done) / total)}%`] : [];
  const error = ApplicationFailure.create({ message, type, nonRetryable, details });
  // The UI would show this function's stack, which says nothing about the cause.
  error.stack = '';
  return error;
}
