import { continueAsNew, isCancellation, upsertMemo } from '@temporalio/workflow';
import { joinOutcomes, type Outcome } from '../model/workflow/outcome.ts';
import { LOAD_MONTHS_STAGE } from '../model/workflow/progress.ts';
import { backfillOutcome, emptySummary, withPage } from '../model/workflow/read-summary.ts';
import { backfillRequest, type BackfillRequest, DEFAULT_CONCURRENCY } from '../model/workflow/requests.ts';
import { mapLimited } from '../util/async.ts';
import { activities } from './activities.ts';
import { runDeliveryWorkflow } from './deliver.ts';
import { downloadMonths } from './download.ts';
import { checkRequest, conclude, thrownBy } from './failures.ts';
import { runMonthWorkflow } from './load-month.ts';
import { copyFromSource } from './sources.ts';

/**
 * Copies what is new in its source, reads what is new in raw/, and loads every month that is due. With no period, it is what
 * the ingest schedule runs.
 */
export async function backfill(request: BackfillRequest): Promise<Outcome> {
  checkRequest(backfillRequest, request);
  const { dataset, period, only, source, retryForMs, waitForMs, concurrency = DEFAULT_CONCURRENCY } = request;
  const scope = { dataset, retryForMs, waitForMs };
  try {
    const before = request.readSoFar ?? emptySummary(request.download ? await downloadMonths(request, true) : []);

    const copied = source === undefined ? undefined : await copyFromSource({ ...request, source });

    upsertMemo({ subject: dataset, stage: 'read raw/' });
    const { unread, again, more, notices: waiting } = await activities('find new files').findDeliveries(request);
    const deliveries = [
      ...again.map((delivery) => ({ delivery, period })),
      ...unread.map((delivery) => ({ delivery })),
    ];
    // One at a time and oldest first, so that whether a delivery is held never depends on a race.
    const read = await mapLimited(deliveries, 1, (delivery) =>
      runDeliveryWorkflow({ ...scope, ...delivery, load: false, loadIfLate: true }),
    );
    const readSoFar = withPage(
      before,
      [copied ?? { months: [] }, { months: [], notices: waiting }, ...read],
      unread.at(-1),
    );
    const copiedUpTo = copied?.copiedUpTo;
    if (more || copiedUpTo !== undefined) {
      return await continueAsNew<typeof backfill>({ ...request, readSoFar, copiedUpTo, source: copiedUpTo && source });
    }

    upsertMemo({ stage: LOAD_MONTHS_STAGE });
    const { load, skipped, notices } = await activities('plan').planMonths(request);
    let done = 0;
    upsertMemo({ done, total: load.length });
    const loaded = await mapLimited(load, concurrency, async ({ month }) => {
      const outcome = await runMonthWorkflow({ ...scope, month, redo: only === 'all' });
      upsertMemo({ done: ++done });
      return outcome;
    });
    return conclude(backfillOutcome(readSoFar, joinOutcomes([{ months: skipped, notices }, ...loaded]), period));
  } catch (error) {
    throw isCancellation(error) ? error : (thrownBy(error) ?? error);
  }
}
