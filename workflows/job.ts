// What the workflows of jobs share. A job never waits for an operator, so that it holds up no script and no schedule.
// It hands each piece of work that has failed to a workflow of its own, `awaitRetry`, which does.
import {
  CancellationScope,
  isCancellation,
  patched,
  TemporalFailure,
  upsertMemo,
  workflowInfo,
} from '@temporalio/workflow';
import { type Month, monthAt } from '../model/calendar/month.ts';
import { formatPeriod, type Period } from '../model/calendar/period.ts';
import { isMistake } from '../model/errors.ts';
import type { Failure } from '../model/ledger/ledger.ts';
import { describeWork, type JobType, type WorkKey } from '../model/workflow/jobs.ts';
import { detailsOf, FAILURE_TYPES } from '../model/workflow/names.ts';
import { outcomeOfResult, type WorkflowResult } from '../model/workflow/outcome.ts';
import type { Scope } from '../model/workflow/requests.ts';
import { activities, locally, PATCHES } from './activities.ts';
import { Display } from './display.ts';
import { causeOf, conclude, thrownBy } from './failures.ts';

type Request = Scope & { period?: Period };

/** A piece of work, and the request with which this type of workflow does it again. */
export type Resumable = WorkKey & { again: Request };

interface Traits {
  /** Absent if its caller deals with a failure of the whole job. */
  whole?: Resumable;
  readsDeliveries?: boolean;
}

export async function runJob<Result extends WorkflowResult>(
  request: Request,
  { whole, readsDeliveries }: Traits,
  work: (job: Job) => Promise<Result>,
): Promise<Result> {
  const job = await Job.begin(request);
  let result: Result;
  try {
    result = await work(job);
  } catch (error) {
    if (!(error instanceof TemporalFailure)) throw error;
    if (isCancellation(error)) {
      await job.end({ months: [] }, readsDeliveries);
      throw error;
    }
    const failure = job.failureOf(error);
    // The failures of children have been handed on by themselves.
    if (whole && thrownBy(error)?.type !== FAILURE_TYPES.stageFailed && needsOperator(error)) {
      await job.settle(whole, { ...failure, error: `${describeWork(whole)}: ${failure.error}` });
    }
    job.display?.stopped('incomplete', failure);
    throw thrownBy(error) ?? error;
  }
  if (whole && !job.isCancelled) await job.settle(whole, null);
  await job.end(result, readsDeliveries);
  if ('months' in result) conclude(result);
  return result;
}

export function needsOperator(error: unknown): boolean {
  return !isMistake(detailsOf(thrownBy(error)).coded?.code);
}

export class Job {
  private constructor(
    private readonly dataset: string,
    /** Null in a run that a release before 0.3.0 began, whose history has none of its commands. */
    readonly display: Display | null,
  ) {}

  static async begin({ dataset, period }: Request): Promise<Job> {
    const display = patched(PATCHES.jobs) ? await Display.open(dataset, period && formatPeriod(period)) : null;
    display?.running('start');
    return new Job(dataset, display);
  }

  get isCancelled(): boolean {
    return CancellationScope.current().consideredCancelled;
  }

  show({ subject, stage, ...counts }: { subject?: string; stage: string; done?: number; total?: number }): void {
    if (this.display) {
      this.display.subject = subject ?? this.display.subject;
      this.display.running(stage, counts);
    } else upsertMemo({ ...(subject && { subject }), stage, ...counts });
  }

  failureOf(error: unknown): Failure {
    return { stage: this.display?.stage ?? 'start', error: causeOf(error), workflowId: workflowInfo().workflowId };
  }

  /** Has a failure wait for an operator. Null ends the wait of an earlier job's failure at the same work. */
  async settle({ again, ...key }: Resumable, failure: Failure | null): Promise<void> {
    if (!this.display) return;
    const { dataset } = this;
    const period = key.kind === 'download' ? key.subject : this.display.period;
    const start = { type: workflowInfo().workflowType as JobType, what: describeWork(key), request: again };
    await locally(({ settleWork }) =>
      settleWork({ dataset, key, failed: failure && { dataset, period, failure, again: start } }),
    );
  }

  async end(result: WorkflowResult, readsDeliveries = false): Promise<void> {
    if (this.display && this.isCancelled && readsDeliveries) {
      const { postponeDeliveries } = activities('note the unread files', { maximumAttempts: 1 });
      await CancellationScope.nonCancellable(() => postponeDeliveries({ dataset: this.dataset })).catch(
        () => undefined,
      );
    }
    this.display?.ended(outcomeOfResult(result));
  }
}

/** The month for which a schedule has started this run, if that month is over. */
export function scheduledMonth(): Month | undefined {
  const time = workflowInfo().typedSearchAttributes.get({ name: 'TemporalScheduledStartTime', type: 'DATETIME' });
  return time && monthAt(time) < monthAt(workflowInfo().startTime) ? monthAt(time) : undefined;
}
