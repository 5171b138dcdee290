import { continueAsNew, patched, TemporalFailure, upsertMemo } from '@temporalio/workflow';
import pLimit from 'p-limit';
import type { Month } from '../model/calendar/month.ts';
import { sourceTypeOf } from '../model/sources/address.ts';
import { isFailure, joinOutcomes, type Outcome } from '../model/workflow/outcome.ts';
import { LOAD_MONTHS_STAGE, PLAN_STAGE, READ_STAGE } from '../model/workflow/progress.ts';
import { backfillOutcome, emptySummary, withPage } from '../model/workflow/read-summary.ts';
import { backfillRequest, type BackfillRequest, DEFAULT_CONCURRENCY } from '../model/workflow/requests.ts';
import { mapLimited } from '../util/async.ts';
import { activities, PATCHES } from './activities.ts';
import { runDeliveryWorkflow } from './deliver.ts';
import { downloadMonths } from './download.ts';
import { checkRequest } from './failures.ts';
import { runMonthWorkflow } from './load-month.ts';
import { copyFromSource } from './sources.ts';
import { formatPeriod, includesMonth } from '../model/calendar/period.ts';
import { type Job, runJob, scheduledMonth } from './job.ts';

/** Up to this many are all read before any month is loaded. */
const FEW_DELIVERIES = 3;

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
    const isLong = more === true || before.loaded !== undefined || deliveries.length > FEW_DELIVERIES;
    const early = new EarlyLoads(job, request, isLong, before.loaded);
    // One at a time and oldest first, so that whether a delivery is held never depends on a race.
    const read = await mapLimited(deliveries, 1, async (delivery) =>
      early.follow(await runDeliveryWorkflow({ ...scope, ...delivery, load: false, loadIfLate: true })),
    );
    const loadedEarly = await early.finish();
    const readSoFar = {
      ...withPage(
        before,
        [copied ?? { months: [] }, { months: refused, notices: [...waiting, ...ofParts] }, ...read],
        unread.at(-1),
      ),
      ...(loadedEarly.months.length > 0 && { loaded: loadedEarly }),
    };
    if (job.isCancelled) return backfillOutcome(readSoFar, loadedEarly, period);
    const copiedUpTo = copied?.copiedUpTo;
    if (more || copiedUpTo !== undefined) {
      return continueAsNew<typeof backfill>({ ...request, readSoFar, copiedUpTo, source: copiedUpTo && source });
    }

    job.show({ stage: PLAN_STAGE });
    const { load: due, skipped, notices } = await activities('plan').planMonths(request);
    const load = due.filter(({ month }) => !loadedEarly.months.some((row) => row.month === month && isFailure(row)));
    let done = loadedEarly.months.length;
    job.show({ stage: LOAD_MONTHS_STAGE, done, total: done + load.length });
    const loaded = await mapLimited(load, concurrency, async ({ month }) => {
      const outcome = await runMonthWorkflow({ ...scope, month, redo: only === 'all' });
      if (!job.isCancelled) upsertMemo({ done: ++done });
      return outcome;
    });
    const outcomes = [{ months: skipped, notices }, loadedEarly, ...loaded, await applyRetention(job, request)];
    return backfillOutcome(readSoFar, joinOutcomes(outcomes), period);
  });
}

/**
 * Loads months while a long backfill is still reading. A month's turn comes when the reading has moved on to other months, and
 * comes once. If a later file replaces it all the same, the backfill's plan finds it due again.
 */
class EarlyLoads {
  private readonly limit;
  private readonly loads = new Map<Month | null, Promise<Outcome>>();
  private waiting: Month[] = [];
  private done = 0;
  private isOn: boolean;

  constructor(
    private readonly job: Job,
    private readonly request: BackfillRequest,
    isLong: boolean,
    private readonly before: Outcome = { months: [] },
  ) {
    const { concurrency = DEFAULT_CONCURRENCY, append, source = '', force, only } = request;
    this.limit = pLimit(concurrency);
    // A month of pieces is not whole before the last is read. `force` and `all` decide on the ledger as the reading leaves it.
    const canBeEarly = !append && sourceTypeOf(source) !== 'kafka' && !force && only !== 'all';
    this.isOn = isLong && canBeEarly && patched(PATCHES.loadEarly);
  }

  /** Is shown the outcome of each delivery, and gives it back. */
  follow(read: Outcome): Outcome {
    const { period, asOf } = this.request;
    const months = read.months.flatMap(({ month, state }) => (month !== null && state === 'available' ? month : []));
    for (const month of this.waiting.filter((each) => !months.includes(each))) this.start(month);
    this.waiting = months.filter((month) => (period ? includesMonth(period, month) : month <= (asOf ?? month)));
    return read;
  }

  /** Gives the months that were loaded, with those of the earlier pages. */
  async finish(): Promise<Outcome> {
    for (const month of this.waiting) this.start(month);
    if (this.loads.size > 0 && !this.job.isCancelled)
      this.job.show({ stage: LOAD_MONTHS_STAGE, done: this.done, total: this.loads.size });
    return joinOutcomes([this.before, ...(await Promise.all(this.loads.values()))]);
  }

  private start(month: Month): void {
    if (!this.isOn || this.loads.has(month) || this.before.months.some((row) => row.month === month)) return;
    this.loads.set(
      month,
      this.limit(() => this.load(month)),
    );
  }

  private async load(month: Month): Promise<Outcome> {
    const { dataset, retryForMs, waitForMs, only, routesOnly } = this.request;
    const scope = { dataset, retryForMs, waitForMs };
    try {
      if (!this.isOn || this.job.isCancelled) return { months: [] };
      const { load } = await activities(`plan ${month}`).planMonths({
        ...scope,
        only,
        routesOnly,
        period: { first: month, last: month },
      });
      return load.length > 0 ? await runMonthWorkflow({ ...scope, month }) : { months: [] };
    } catch (error) {
      if (!(error instanceof TemporalFailure)) throw error;
      // The reading goes on, and the backfill's own plan meets the same fault and reports it.
      this.isOn = false;
      return { months: [] };
    } finally {
      this.done++;
      if (this.job.display?.stage === LOAD_MONTHS_STAGE && !this.job.isCancelled) upsertMemo({ done: this.done });
    }
  }
}

async function applyRetention(job: Job, { dataset, retryForMs, retainMs }: BackfillRequest): Promise<Outcome> {
  if (retainMs === undefined || job.isCancelled) return { months: [] };
  return { months: [], notices: await activities('prune').pruneDataset({ dataset, retryForMs, retainMs }) };
}
