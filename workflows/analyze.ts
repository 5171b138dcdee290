import { ApplicationFailure, executeChild, isCancellation, upsertMemo, uuid4 } from '@temporalio/workflow';
import { addMonths, type Month } from '../model/calendar/month.ts';
import { formatPeriod, type Period } from '../model/calendar/period.ts';
import { stampOf } from '../model/calendar/time.ts';
import type { MadeRun, RunRow } from '../model/records/archive.ts';
import type { ScheduledPeriod } from '../model/workflow/choices.ts';
import { FAILURE_TYPES } from '../model/workflow/names.ts';
import {
  analyzeLatestRequest,
  type AnalyzeLatestRequest,
  analyzeRequest,
  type AnalyzeRequest,
} from '../model/workflow/requests.ts';
import { activities } from './activities.ts';
import { causeOf, checkRequest, thrownBy } from './failures.ts';

const PERIOD_UP_TO: Record<ScheduledPeriod, (latest: Month) => Period> = {
  month: (latest) => ({ first: latest, last: latest }),
  'twelve-months': (latest) => ({ first: addMonths(latest, -11), last: latest }),
  year: (latest) => ({ first: `${latest.slice(0, 4)}-01`, last: `${latest.slice(0, 4)}-12` }),
};

/** Runs the analyses on a period and archives them. */
export async function analyze(request: AnalyzeRequest): Promise<MadeRun> {
  checkRequest(analyzeRequest, request);
  upsertMemo({ subject: request.period ? formatPeriod(request.period) : request.dataset, stage: 'analyze' });
  try {
    return await activities('analyze').archiveRun({ ...request, stamp: stampOf(Date.now()) });
  } catch (error) {
    throw isCancellation(error) ? error : (thrownBy(error) ?? error);
  }
}

/** What the analyze schedule runs: one run for each period around the latest loaded month. */
export async function analyzeLatest(request: AnalyzeLatestRequest): Promise<RunRow[]> {
  checkRequest(analyzeLatestRequest, request);
  const { periods, ...scope } = request;
  const latest = await activities('find the latest month').latestMonth(scope);
  if (latest === null) return [];
  const distinct = new Map(
    periods.map((name) => PERIOD_UP_TO[name](latest)).map((period) => [formatPeriod(period), period]),
  );
  const runs: RunRow[] = [];
  const errors: string[] = [];
  for (const [label, period] of distinct) {
    const workflowId = `analyze-${scope.dataset}-${label}-${uuid4().slice(0, 8)}`;
    try {
      runs.push(await executeChild(analyze, { workflowId, args: [{ ...scope, period }] }));
    } catch (error) {
      if (isCancellation(error)) throw error;
      errors.push(`${label}: ${causeOf(error)}`);
    }
  }
  if (errors.length > 0) throw ApplicationFailure.nonRetryable(errors.join(' '), FAILURE_TYPES.stageFailed);
  return runs;
}
