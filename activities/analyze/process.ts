// What each process of the AnalysisPool runs. It takes one task at a time, and ends with its worker.
import { setFlagsFromString } from 'node:v8';
import { placeRanks } from '../../analysis/export/place-ranks.ts';
import { type Coded, codedOf, messageOf, patienceFor } from '../../model/errors.ts';
import type { Load } from '../../model/ledger/load.ts';
import type { PlaceRanks } from '../../model/network/network.ts';
import type { OnProgress } from '../../model/workflow/progress.ts';
import type { MonthRequest } from '../../model/workflow/requests.ts';
import { openPeriod } from '../../stores/period-view.ts';
import { scanOnce } from '../../stores/scans/kinds.ts';
import { openStores, type Stores, type StoresConfig, storesGuardedBy } from '../../stores/stores.ts';
import { makeRun } from './make-run.ts';
import { READ_ONLY, WriteGuard } from '../../stores/write-guard.ts';

const WORK = { makeRun, rankMonth, summariseLoad };

export type Job = keyof typeof WORK;
type RequestOf<Name extends Job> = Parameters<(typeof WORK)[Name]>[1];
export type ResultOf<Name extends Job> = Awaited<ReturnType<(typeof WORK)[Name]>>;

/** In this form the compiler sees that a job's name, request and result belong together. */
const JOBS: {
  [Name in Job]: (
    stores: Stores,
    request: RequestOf<Name>,
    version: string,
    onProgress: OnProgress,
  ) => Promise<ResultOf<Name>>;
} = WORK;

export interface AnalysisTask<Name extends Job> {
  job: Name;
  request: RequestOf<Name>;
  config: StoresConfig;
  version: string;
}

/** An error's class does not survive the way to the worker, so the result says whether a retry can help. */
export type AnalysisResult<Name extends Job> =
  { value: ResultOf<Name>; rssBytes: number } | { error: string; coded?: Coded; retryForMs: number };

/** Before a write, the process sends this to its worker. The same comes back if the work is still its own. */
export interface Confirmation {
  confirm: number;
}

let stores: Stores | undefined;
let asked = 0;
const awaited = new Map<number, () => void>();
process.on('message', (message: Partial<Confirmation>) => awaited.get(message.confirm ?? 0)?.());

async function askWorker(): Promise<void> {
  const confirm = ++asked;
  await new Promise<void>((resolve) => {
    awaited.set(confirm, resolve);
    process.send?.({ confirm } satisfies Confirmation);
  });
  awaited.delete(confirm);
}

export default async function runTask<Name extends Job>({
  job,
  request,
  config,
  version,
}: AnalysisTask<Name>): Promise<AnalysisResult<Name>> {
  try {
    const onProgress: OnProgress = (...progress) => void process.send?.(progress);
    const guarded = storesGuardedBy((stores ??= openStores(config, READ_ONLY)), new WriteGuard(askWorker));
    const value = await JOBS[job](guarded, request, version, onProgress);
    return { value, rssBytes: process.memoryUsage.rss() };
  } catch (error) {
    return { error: messageOf(error), coded: codedOf(error), retryForMs: patienceFor(error) };
  }
}

// V8 would let a heap grow to four times what it holds. A Node that lacks this flag only warns of it, when it is set here.
setFlagsFromString('--heap-growing-percent=50');
process.once('disconnect', () => process.exit());
// Ctrl-C in a terminal reaches this process too, and when to stop is the worker's decision.
process.on('SIGINT', () => undefined);

async function rankMonth(stores: Stores, { dataset, month }: MonthRequest): Promise<PlaceRanks[]> {
  const data = await openPeriod(stores, { dataset, period: { first: month, last: month }, carrier: null });
  return placeRanks(data).finally(() => data.close());
}

/** Makes the summaries of a month that is still being loaded, so that its run finds them. */
async function summariseLoad({ parquet, summaries, scratch }: Stores, load: Load): Promise<void> {
  const files = [{ ...load, path: await parquet.path(load.parquet) }];
  await scratch.use((spillFolder) =>
    scanOnce(load.kind, { files, places: [], spillFolder, summaries }, (scans) => scans.summarise()),
  );
}
