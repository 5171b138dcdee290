import { isDeepStrictEqual } from 'node:util';
import { addMonths, type Month, parseMonth } from '../model/calendar/month.ts';
import { FlightgraphError } from '../model/errors.ts';
import { QUEUED_STAGE, type StatusRow } from '../model/ledger/status.ts';
import { deliveryWorkflowId } from '../model/workflow/names.ts';
import { outcomeOfStatus, type OutcomeRow } from '../model/workflow/outcome.ts';
import { DOWNLOAD_STAGE } from '../model/workflow/progress.ts';
import type { BackfillRequest, ResumeRequest } from '../model/workflow/requests.ts';
import { readDeliveryRecord } from '../stores/bucket/deliveries.ts';
import { readLedger } from '../stores/bucket/ledger.ts';
import { mapLimited } from '../util/async.ts';
import { backfillSourceOf, scopeOf, type WorkflowOptions } from './options.ts';
import { newJobId, runJob } from './run-workflow.ts';
import type { Session } from './session.ts';
import { knownStatus } from './status.ts';
import { formatPeriod, type Period } from '../model/calendar/period.ts';
import type { Failure, Ledger } from '../model/ledger/ledger.ts';
import type { JobOutcome } from '../model/workflow/jobs.ts';

/** Resumes a failed month, or everything that failed. A run that waits is woken, and one that has ended starts again. */
export async function retry(
  session: Session,
  given: string | undefined,
  options: WorkflowOptions,
): Promise<JobOutcome> {
  const { dataset, settings } = session;
  const month = given === undefined ? undefined : parseMonth(given);
  const scope = scopeOf(dataset, options);
  const { rows: all } = await knownStatus(session);
  const rows = all.filter((row) => (month === undefined ? row.state === 'failed' : row.month === month));
  if (month !== undefined && rows.length === 0) {
    const hint = all.some((row) => row.month === null && row.state === 'failed')
      ? 'Something failed before its months were known: resume it with `flightgraph retry`, with no month.'
      : '`flightgraph status` lists its months.';
    throw new FlightgraphError(`The dataset "${dataset}" has no month ${month}. ${hint}`, 'no-such-month', {
      dataset,
      month,
    });
  }
  const bucket = await session.bucket();
  const ledger = await readLedger(bucket, dataset);
  const { months, deliveries, waiting, downloads, others } = planRetry(ledger, rows);
  const left = others.map((row): OutcomeRow => ({ ...outcomeOfStatus(row), note: 'nothing to retry' }));
  if (others.length === rows.length) return { job: null, state: 'done', months: left };
  const request: ResumeRequest = {
    ...{ ...scope, isRetry: true, months, waiting },
    deliveries: await mapLimited(deliveries, 8, async (delivery) => {
      return { delivery, load: (await readDeliveryRecord(bucket, dataset, delivery)).load };
    }),
    downloads: downloads.map(({ period, flags }) => {
      const again: BackfillRequest = {
        ...scope,
        ...flags,
        period,
        only: 'missing',
        ...backfillSourceOf({ download: true }, settings),
      };
      return { type: 'backfill', what: `backfill ${formatPeriod(period)}`, request: again };
    }),
  };
  const start = {
    type: 'resume',
    workflowId: newJobId(session, 'resume'),
    request,
    what: `retry${month ? ` ${month}` : ''}`,
  } as const;
  const outcome = await runJob(session, start, options);
  return { ...outcome, months: [...outcome.months, ...left] };
}

interface RetryPlan {
  months: Month[];
  deliveries: string[];
  waiting: string[];
  /** Months in a row share a backfill, so that a server which is still down is not asked for each. */
  downloads: { period: Period; flags: Failure['flags'] }[];
  others: StatusRow[];
}

function planRetry(ledger: Ledger, rows: readonly StatusRow[]): RetryPlan {
  const { dataset, deliveries } = ledger;
  const plan: RetryPlan = { months: [], deliveries: [], waiting: [], downloads: [], others: [] };
  for (const row of rows) {
    const { month, state, stage, workflowId } = row;
    const delivery = Object.keys(deliveries).find((id) => deliveryWorkflowId(dataset, id) === workflowId);
    const isAtWork = state === 'failed' || state === 'running';
    if (!isAtWork || stage === QUEUED_STAGE || deliveries[delivery ?? '']?.failure?.permanent) plan.others.push(row);
    else if (delivery !== undefined) plan.deliveries.push(delivery);
    else if (month === null) plan.waiting.push(workflowId ?? '');
    else if (stage !== DOWNLOAD_STAGE) plan.months.push(month);
    else {
      const [before, flags] = [plan.downloads.at(-1), ledger.months[month]?.failure?.flags];
      if (before?.period.last === addMonths(month, -1) && isDeepStrictEqual(before.flags, flags))
        before.period.last = month;
      else plan.downloads.push({ period: { first: month, last: month }, flags });
    }
  }
  return plan;
}
