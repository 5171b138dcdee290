import { isCancellation, upsertMemo } from '@temporalio/workflow';
import { includesMonth } from '../model/calendar/period.ts';
import { backfillRows, type Outcome } from '../model/exchange/outcome.ts';
import { LOAD_MONTHS_STAGE } from '../model/exchange/progress.ts';
import { type BackfillRequest, backfillRequest, DEFAULT_CONCURRENCY } from '../model/exchange/requests.ts';
import { mapLimited } from '../util/map-limited.ts';
import { activities } from './activities.ts';
import { downloadMonths } from './download.ts';
import { conclude, thrownBy } from './failures.ts';
import { runDeliveryWorkflow, runMonthWorkflow } from './follow.ts';
import { checkRequest } from './requests.ts';

/** Reads what is new in raw/, then loads every month that is due. With no period, it is what the ingest schedule runs. */
export async function backfill(request: BackfillRequest): Promise<Outcome> {
  checkRequest(backfillRequest, request);
  const { dataset, period, only, retryForMs, waitForMs, concurrency = DEFAULT_CONCURRENCY } = request;
  const scope = { dataset, retryForMs, waitForMs };
  try {
    const downloads = request.download ? await downloadMonths(request, true) : [];

    upsertMemo({ subject: dataset, stage: 'read raw/' });
    const { unread, again } = await activities('find new files').findDeliveries(request);
    const deliveries = [
      ...again.map((delivery) => ({ delivery, period })),
      ...unread.map((delivery) => ({ delivery })),
    ];
    // One at a time and oldest first, so that whether a delivery is held never depends on a race.
    const read = await mapLimited(deliveries, 1, (delivery) =>
      runDeliveryWorkflow({ ...scope, ...delivery, load: false, loadIfLate: true }),
    );

    upsertMemo({ stage: LOAD_MONTHS_STAGE });
    const { load, skipped } = await activities('plan').planMonths(request);
    let done = 0;
    upsertMemo({ done, total: load.length });
    const loaded = await mapLimited(load, concurrency, async ({ month }) => {
      const row = await runMonthWorkflow({ ...scope, month, redo: only === 'all' });
      upsertMemo({ done: ++done });
      return row;
    });

    const news = read.flat().filter(({ month }) => month === null || !period || includesMonth(period, month));
    return conclude({ months: backfillRows([...skipped, ...loaded], downloads, news) });
  } catch (error) {
    throw isCancellation(error) ? error : (thrownBy(error) ?? error);
  }
}
