import { continueAsNew, upsertMemo } from '@temporalio/workflow';
import { joinOutcomes, type Outcome } from '../model/workflow/outcome.ts';
import { LOAD_MONTHS_STAGE, PLAN_STAGE, READ_STAGE } from '../model/workflow/progress.ts';
import { backfillOutcome, emptySummary, withPage } from '../model/workflow/read-summary.ts';
import { backfillRequest, type BackfillRequest, DEFAULT_CONCURRENCY } from '../model/workflow/requests.ts';
import { mapLimited } from '../util/async.ts';
import { activities } from './activities.ts';
import { runDeliveryWorkflow } from './deliver.ts';
import { downloadMonths } from './download.ts';
import { checkRequest } from './failures.ts';
import { runMonthWorkflow } from './load-month.ts';
import { copyFromSource } from './sources.ts';
import { formatPeriod } from '../model/calendar/period.ts';
import { type Job, runJob, scheduledMonth } from './job.ts';

/**
 * Copies what is new in its source, reads what is new in raw/, and loads every month that is due. With no period, it is what
 * the ingest schedule runs.
 */
export async function backfill(given: BackfillRequest): Promise<Outcome> {
  checkRequest(backfillRequest, given);
  const request = { ...given, asOf: given.asOf ?? scheduledMonth() };
  const { dataset, period, only, source, retryForMs, waitForMs, concurrency = DEFAULT_CONCURRENCY } = request;
  const scope = { dataset, retryForMs, waitForMs };
  const again = { ...request, readSoFar: undefined, copiedUpTo: undefined };
  const whole = { kind: 'backfill' as const, subject: period ? formatPeriod(period) : 'all', again };
  // After a fetch has failed the backfill goes on, and what it forces or redoes must not happen a second time.
  const fetchAgain = { ...again, force: undefined, only: only === 'all' ? ('missing' as const) : only };
  return runJob(request, { whole, readsDeliveries: true }, async (job) => {
    const before =
      request.readSoFar ?? emptySummary(request.download ? await downloadMonths(job, fetchAgain, true) : []);

    const copied = source === undefined ? undefined : await copyFromSource(job, { ...request, source }, fetchAgain);

    job.show({ subject: dataset, stage: READ_STAGE });
    const found = await activities('find new files').findDeliveries(request);
    const { again: old, more, refused = [], notices: waiting = [] } = found;
    const { unread, notices: ofParts } = found.mayHaveParts
      ? await activities('find parts').joinParts({ ...scope, deliveries: found.unread })
      : { unread: found.unread, notices: [] };
    const deliveries = [...old.map((delivery) => ({ delivery, period })), ...unread.map((delivery) => ({ delivery }))];
    // One at a time and oldest first, so that whether a delivery is held never depends on a race.
    const read = await mapLimited(deliveries, 1, (delivery) =>
      runDeliveryWorkflow({ ...scope, ...delivery, load: false, loadIfLate: true }),
    );
    const readSoFar = withPage(
      before,
      [copied ?? { months: [] }, { months: refused, notices: [...waiting, ...ofParts] }, ...read],
      unread.at(-1),
    );
    if (job.isCancelled) return backfillOutcome(readSoFar, { months: [] }, period);
    const copiedUpTo = copied?.copiedUpTo;
    if (more || copiedUpTo !== undefined) {
      return continueAsNew<typeof backfill>({ ...request, readSoFar, copiedUpTo, source: copiedUpTo && source });
    }

    job.show({ stage: PLAN_STAGE });
    const { load, skipped, notices } = await activities('plan').planMonths(request);
    let done = 0;
    job.show({ stage: LOAD_MONTHS_STAGE, done, total: load.length });
    const loaded = await mapLimited(load, concurrency, async ({ month }) => {
      const outcome = await runMonthWorkflow({ ...scope, month, redo: only === 'all' });
      if (!job.isCancelled) upsertMemo({ done: ++done });
      return outcome;
    });
    const outcomes = [{ months: skipped, notices }, ...loaded, await applyRetention(job, request)];
    return backfillOutcome(readSoFar, joinOutcomes(outcomes), period);
  });
}

async function applyRetention(job: Job, { dataset, retryForMs, retainMs }: BackfillRequest): Promise<Outcome> {
  if (retainMs === undefined || job.isCancelled) return { months: [] };
  return { months: [], notices: await activities('prune').pruneDataset({ dataset, retryForMs, retainMs }) };
}
