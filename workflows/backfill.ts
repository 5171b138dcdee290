import { continueAsNew, patched, TemporalFailure, upsertMemo } from '@temporalio/workflow';
import pLimit from 'p-limit';
import type { Month } from '../model/calendar/month.ts';
import { sourceTypeOf } from '../model/sources/address.ts';
import { isFailure, joinOutcomes, type Outcome } from '../model/workflow/outcome.ts';
import { LOAD_MONTHS_STAGE, PLAN_STAGE, READ_STAGE } from '../model/workflow/progress.ts';
import { backfillOutcome, emptySummary, type ReadSummary, withPage } from '../model/workflow/read-summary.ts';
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

/** Up to this many are all fetched and read before any month is loaded. */
const FEW_FILES = 3;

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
    const early = new EarlyLoads(job, request);
    const reading = new Reading(job, request, early);
    const downloads =
      request.readSoFar?.downloads ??
      (request.download ? await downloadMonths(job, fetchAgain, true, (months) => reading.afterDownload(months)) : []);
    const copied = source === undefined ? undefined : await copyFromSource(job, { ...request, source }, fetchAgain);
    const more = job.isCancelled && early.hasBegun ? false : await reading.nextPage(copied);
    const loadedEarly = await early.finish();
    const readSoFar = { ...reading.summary, downloads, ...(loadedEarly.months.length > 0 && { loaded: loadedEarly }) };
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

/** Reads what is new in raw/, one delivery at a time and oldest first, so that whether one is held never depends on a race. */
class Reading {
  summary: ReadSummary;
  private hasBegun: boolean;

  constructor(
    private readonly job: Job,
    private readonly request: BackfillRequest,
    private readonly early: EarlyLoads,
  ) {
    this.summary = request.readSoFar ?? emptySummary();
    this.hasBegun = request.readSoFar !== undefined;
  }

  /** Says whether there is another page. */
  async nextPage(copied: Outcome = { months: [] }): Promise<boolean> {
    const { dataset, period, retryForMs, waitForMs } = this.request;
    const scope = { dataset, retryForMs, waitForMs };
    this.job.show({ subject: dataset, stage: READ_STAGE });
    // A whole summary in each request would fill the history.
    const readSoFar = this.hasBegun ? { ...emptySummary(), last: this.summary.last } : undefined;
    const found = await activities('find new files').findDeliveries({ ...this.request, readSoFar });
    const { again, more = false, refused = [], notices: waiting = [] } = found;
    const { unread, notices: ofParts } = found.mayHaveParts
      ? await activities('find parts').joinParts({ ...scope, deliveries: found.unread })
      : { unread: found.unread, notices: [] };
    const deliveries = [
      ...again.map((delivery) => ({ delivery, period })),
      ...unread.map((delivery) => ({ delivery })),
    ];
    if (more || this.request.readSoFar?.loaded || deliveries.length > FEW_FILES) this.early.turnOn();
    const read = await mapLimited(deliveries, 1, async (delivery) =>
      this.early.follow(await runDeliveryWorkflow({ ...scope, ...delivery, load: false, loadIfLate: true })),
    );
    this.early.startWaiting();
    const ofRaw = { months: refused, notices: [...waiting, ...ofParts] };
    this.summary = withPage(this.summary, [copied, ofRaw, ...read], unread.at(-1));
    this.hasBegun = true;
    return more;
  }

  /** BTS can take minutes for a file, so a month is loaded while the next is fetched. A source's files have to take their turn first. */
  async afterDownload(months: number): Promise<void> {
    if (months <= FEW_FILES || this.request.source !== undefined || !patched(PATCHES.readBetweenDownloads)) return;
    if (this.early.turnOn()) await this.nextPage().catch((error: unknown) => this.early.giveUp(error));
  }
}

/**
 * Loads months while a long backfill is still reading. A month's turn comes when the reading has moved on to other months, and
 * comes once. If a later file replaces it all the same, the backfill's plan finds it due again.
 */
class EarlyLoads {
  private readonly limit;
  private readonly before: Outcome;
  private readonly loads = new Map<Month | null, Promise<Outcome>>();
  private waiting: Month[] = [];
  private done = 0;
  private isOn: boolean | undefined;

  constructor(
    private readonly job: Job,
    private readonly request: BackfillRequest,
  ) {
    this.limit = pLimit(request.concurrency ?? DEFAULT_CONCURRENCY);
    this.before = request.readSoFar?.loaded ?? { months: [] };
  }

  get hasBegun(): boolean {
    return this.loads.size > 0;
  }

  /** Call it once the backfill is known to be long. Says whether its months can be loaded early. */
  turnOn(): boolean {
    const { append, source = '', force, only } = this.request;
    // A month of pieces is not whole before the last is read. `force` and `all` decide on the ledger as the reading leaves it.
    const canBeEarly = !append && sourceTypeOf(source) !== 'kafka' && !force && only !== 'all';
    return (this.isOn ??= canBeEarly && patched(PATCHES.loadEarly));
  }

  /** The backfill goes on, and meets the same fault in its usual course, where it reports it. */
  giveUp(error: unknown): void {
    if (!(error instanceof TemporalFailure)) throw error;
    this.isOn = false;
  }

  /** Is shown the outcome of each delivery, and gives it back. */
  follow(read: Outcome): Outcome {
    const { period, asOf } = this.request;
    const months = read.months.flatMap(({ month, state }) => (month !== null && state === 'available' ? month : []));
    for (const month of this.waiting.filter((each) => !months.includes(each))) this.start(month);
    this.waiting = months.filter((month) => (period ? includesMonth(period, month) : month <= (asOf ?? month)));
    return read;
  }

  startWaiting(): void {
    for (const month of this.waiting.splice(0)) this.start(month);
  }

  /** Gives the months that were loaded, with those of the earlier pages. */
  async finish(): Promise<Outcome> {
    if (this.hasBegun && !this.job.isCancelled)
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
      this.giveUp(error);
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
