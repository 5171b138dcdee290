// Doing again what has failed, or was lost.
import {
  condition,
  continueAsNew,
  defineQuery,
  defineSignal,
  setHandler,
  upsertMemo,
  uuid4,
  workflowInfo,
} from '@temporalio/workflow';
import type { WorkflowStage } from '../model/ledger/status.ts';
import { jobId } from '../model/workflow/jobs.ts';
import { RETRY_SIGNAL, SETTLED_SIGNAL, STAGE_QUERY } from '../model/workflow/names.ts';
import { failedRow, joinOutcomes, type Outcome, outcomeOfResult } from '../model/workflow/outcome.ts';
import { LOAD_MONTHS_STAGE } from '../model/workflow/progress.ts';
import {
  DEFAULT_CONCURRENCY,
  type FailedWork,
  failedWork,
  type JobStart,
  type ResumeRequest,
  resumeRequest,
} from '../model/workflow/requests.ts';
import { mapLimited } from '../util/async.ts';
import { following } from './activities.ts';
import { runDeliveryWorkflow } from './deliver.ts';
import { Display } from './display.ts';
import { checkRequest } from './failures.ts';
import { runJob } from './job.ts';
import { runMonthWorkflow } from './load-month.ts';
import { spanOf } from '../model/calendar/period.ts';

/** The job of `retry`, `remove` and `restore`. It starts or wakes other workflows, and follows them. */
export async function resume(request: ResumeRequest): Promise<Outcome> {
  checkRequest(resumeRequest, request);
  const { months, deliveries = [], waiting = [], downloads = [], isRetry, ...scope } = request;
  const { dataset } = scope;
  const steps = [
    ...months.map((month) => () => runMonthWorkflow({ ...scope, month }, isRetry)),
    ...deliveries.map((delivery) => () => runDeliveryWorkflow({ ...scope, ...delivery })),
  ];
  return runJob({ dataset, period: spanOf(months) }, {}, async (job) => {
    let done = 0;
    job.show({ subject: dataset, stage: LOAD_MONTHS_STAGE, done, total: steps.length });
    const loaded = await mapLimited(steps, DEFAULT_CONCURRENCY, (step) =>
      step().finally(() => upsertMemo({ done: ++done })),
    );
    const downloaded = await mapLimited(downloads, 1, async (start) => (await runAgain(dataset, start)).outcome);
    // An analysis comes last, since it may need those months.
    const others = await mapLimited(waiting, 1, async (workflowId) => (await runAgain(dataset, workflowId)).outcome);
    return joinOutcomes([...loaded, ...downloaded, ...others]);
  });
}

/** Holds one piece of a job's work that has failed, until `retry` or a later job has done it. */
export async function awaitRetry(first: FailedWork): Promise<Outcome> {
  checkRequest(failedWork, first);
  const state: { failed: FailedWork | null; isAsked: boolean } = { failed: first, isAsked: false };
  setHandler(defineSignal(RETRY_SIGNAL), () => void (state.isAsked = true), {
    description: 'Runs the failed work again. It takes no input.',
  });
  setHandler(
    defineSignal<[FailedWork?]>(SETTLED_SIGNAL),
    (failed) => void (state.failed = failedWork.safeParse(failed).success && failed ? failed : null),
    { description: 'Sent by a later job. With no input, it ends the wait.' },
  );
  setHandler(defineQuery<WorkflowStage>(STAGE_QUERY), () => ({
    stage: first.failure.stage,
    failure: state.isAsked ? null : (state.failed?.failure ?? null),
  }));
  const display = await Display.open(first.dataset, first.period);
  display.subject = first.again.what;
  let outcome: Outcome = { months: [] };
  for (let { failed } = state; failed; { failed } = state) {
    // A schedule that runs every minute can fail for weeks.
    if (workflowInfo().continueAsNewSuggested && !state.isAsked) await continueAsNew<typeof awaitRetry>(failed);
    display.waiting(failed.failure, 'retry', 'What is done already is not done again.');
    await condition(() => state.isAsked || state.failed !== failed).catch((error: unknown) => {
      display.stopped('cancelled', null);
      throw error;
    });
    if (!state.isAsked || !state.failed) continue;
    const tried = state.failed;
    display.running(tried.failure.stage);
    const ran = await runAgain(tried.dataset, tried.again);
    // The job may have found that the work is no longer needed.
    if (ran.isThrough && state.failed === tried) state.failed = null;
    [outcome, state.isAsked] = [ran.outcome, false];
  }
  display.ended();
  return outcome;
}

/** Starts a job, or wakes the workflow of this id, and gives how it came out. */
async function runAgain(dataset: string, target: JobStart | string): Promise<{ outcome: Outcome; isThrough: boolean }> {
  const request =
    typeof target === 'string'
      ? { dataset, workflowId: target }
      : { dataset, workflowId: jobId(target.type, dataset, `retry-${uuid4().slice(0, 8)}`), start: target };
  const followed = await following(request.workflowId, ({ followJob }) => followJob(request));
  if (!followed) return { outcome: { months: [] }, isThrough: false };
  if (followed.ending !== 'done') return { outcome: { months: [failedRow(null, followed.failure)] }, isThrough: false };
  const { months, notices = [], runs = [] } = outcomeOfResult(followed.result);
  const archived = runs.map(({ period }) => `The results of ${period} are archived.`);
  return { outcome: { months, notices: [...notices, ...archived] }, isThrough: true };
}
