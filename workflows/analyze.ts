import { ApplicationFailure, executeChild, isCancellation, patched, uuid4 } from '@temporalio/workflow';
import { addMonths, type Month } from '../model/calendar/month.ts';
import { formatPeriod, type Period } from '../model/calendar/period.ts';
import { stampOf } from '../model/calendar/time.ts';
import type { MadeRun } from '../model/records/archive.ts';
import type { ScheduledPeriod } from '../model/workflow/choices.ts';
import { FAILURE_TYPES } from '../model/workflow/names.ts';
import {
  analyzeLatestRequest,
  type AnalyzeLatestRequest,
  type AnalyzeMonthsRequest,
  analyzeMonthsRequest,
  analyzeRequest,
  type AnalyzeRequest,
  type Scope,
} from '../model/workflow/requests.ts';
import { activities, PATCHES } from './activities.ts';
import { causeOf, checkRequest } from './failures.ts';
import { jobId } from '../model/workflow/jobs.ts';
import { counted } from '../util/words.ts';
import { Job, runJob, scheduledMonth } from './job.ts';

const PERIOD_UP_TO: Record<ScheduledPeriod, (latest: Month, asOf?: Month) => Period> = {
  month: (latest) => ({ first: latest, last: latest }),
  'twelve-months': (latest) => ({ first: addMonths(latest, -11), last: latest }),
  year: (latest, asOf) => {
    const [first, last] = [`${latest.slice(0, 4)}-01`, `${latest.slice(0, 4)}-12`];
    return { first, last: asOf !== undefined && asOf < last ? asOf : last };
  },
};

const FIND_STALE = 'find the stale runs';

const labelOf = (period: Period | undefined): string => (period ? formatPeriod(period) : 'all');

/** Runs the analyses on a period and archives them. */
export async function analyze(request: AnalyzeRequest): Promise<MadeRun> {
  checkRequest(analyzeRequest, request);
  const { dataset, period, afterLoad } = request;
  const whole = afterLoad ? undefined : { kind: 'analyze' as const, subject: labelOf(period), again: request };
  return runJob(request, { whole }, (job) => {
    job.show({ subject: period ? formatPeriod(period) : dataset, stage: 'analyze' });
    return activities('analyze').archiveRun({ ...request, stamp: stampOf(Date.now()) });
  });
}

/** What the analyze schedule runs: one run for each period around the latest loaded month, and for each whose run is out of date. */
export async function analyzeLatest(given: AnalyzeLatestRequest): Promise<MadeRun[]> {
  checkRequest(analyzeLatestRequest, given);
  const request = { ...given, asOf: given.asOf ?? scheduledMonth() };
  const { periods, asOf, ...scope } = request;
  const subject = asOf ? `up to ${asOf}` : 'latest';
  return runJob(scope, { whole: { kind: 'analyze', subject, again: request } }, async (job) => {
    job.display?.running('analyze');
    const latest = await activities('find the latest month').latestMonth({ ...scope, asOf });
    if (latest === null) return [];
    if (job.display) job.display.period = latest;
    const stale = !asOf && patched(PATCHES.renewStale) ? await activities(FIND_STALE).findStale(scope) : [];
    return analyzeEach(job, scope, [...periods.map((name) => PERIOD_UP_TO[name](latest, asOf)), ...stale]);
  });
}

/** Makes one run for each loaded month of a period, or for each period within it whose run is out of date. */
export async function analyzeMonths(request: AnalyzeMonthsRequest): Promise<MadeRun[]> {
  checkRequest(analyzeMonthsRequest, request);
  const { period, stale, ...scope } = request;
  const subject = `${stale ? 'the stale runs' : 'each month'} of ${labelOf(period)}`;
  return runJob(request, { whole: { kind: 'analyze', subject, again: request } }, async (job) => {
    job.show({ stage: 'analyze' });
    if (stale) return analyzeEach(job, scope, await activities(FIND_STALE).findStale(request));
    const months = await activities('find the loaded months').loadedMonths(request);
    return analyzeEach(
      job,
      scope,
      months.map((month) => ({ first: month, last: month })),
    );
  });
}

/** A period that fails stops no other. */
async function analyzeEach(job: Job, scope: Scope, periods: Period[]): Promise<MadeRun[]> {
  const distinct = new Map(periods.map((period) => [formatPeriod(period), period]));
  const runs: MadeRun[] = [];
  const errors: string[] = [];
  for (const [label, period] of distinct) {
    if (job.display)
      job.show({ subject: label, stage: 'analyze', done: runs.length + errors.length, total: distinct.size });
    const workflowId = jobId('analyze', scope.dataset, `${label}-${uuid4().slice(0, 8)}`);
    try {
      runs.push(await executeChild(analyze, { workflowId, args: [{ ...scope, period }] }));
    } catch (error) {
      if (isCancellation(error)) throw error;
      errors.push(`${label}: ${causeOf(error)}`);
    }
  }
  if (errors.length === 0) return runs;
  const more = errors.length > 3 ? ` ${counted(errors.length - 3, 'more period')} failed.` : '';
  throw ApplicationFailure.nonRetryable(errors.slice(0, 3).join(' ') + more, FAILURE_TYPES.stageFailed);
}
