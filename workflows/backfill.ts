import { isCancellation, upsertMemo } from '@temporalio/workflow';
import { mapLimited } from '../util/map-limited.ts';
import { includesMonth } from '../model/calendar/period.ts';
import {
  type BackfillRequest,
  DEFAULT_CONCURRENCY,
  type Outcome,
  type OutcomeRow,
  isFailure,
} from '../model/exchange/requests.ts';
import { compareText } from '../util/words.ts';
import { activities } from './activities.ts';
import { downloadMonths } from './download.ts';
import { conclude, thrownBy } from './failures.ts';
import { settleDelivery, settleMonth } from './settle.ts';

/** Reads what is new in raw/, then loads every month that is due. With no period, it is what the ingest schedule runs. */
export async function backfill(request: BackfillRequest): Promise<Outcome> {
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
      settleDelivery({ ...scope, ...delivery, load: false, loadIfLate: true }),
    );

    upsertMemo({ stage: 'load months' });
    const { load, skipped } = await activities('plan').planMonths(request);
    let done = 0;
    upsertMemo({ done, total: load.length });
    const loaded = await mapLimited(load, concurrency, async ({ month }) => {
      const row = await settleMonth({ ...scope, month, redo: only === 'all' });
      upsertMemo({ done: ++done });
      return row;
    });

    const news = read.flat().filter(({ month }) => month === null || !period || includesMonth(period, month));
    return conclude({ months: merge([...skipped, ...loaded], downloads, news) });
  } catch (error) {
    throw isCancellation(error) ? error : (thrownBy(error) ?? error);
  }
}

/** One row for each month, then the unreadable deliveries. What went wrong on the way outranks how a month stands. */
function merge(planned: OutcomeRow[], downloads: OutcomeRow[], read: OutcomeRow[]): OutcomeRow[] {
  const months = new Map(planned.map((row) => [row.month, row]));
  for (const row of downloads) {
    if (row.state !== 'available' && (months.get(row.month)?.state ?? 'missing') === 'missing')
      months.set(row.month, row);
  }
  for (const row of read) {
    if (row.month !== null && isFailure(row) && months.get(row.month)?.note === 'skipped') months.set(row.month, row);
  }
  const sorted = [...months.values()].sort((a, b) => compareText(a.month ?? '', b.month ?? ''));
  return [...sorted, ...read.filter(({ month }) => month === null)];
}
