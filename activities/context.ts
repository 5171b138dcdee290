import type { LimitFunction } from 'p-limit';
import type { OnProgress } from '../model/exchange/progress.ts';
import type { Stores } from '../stores/stores.ts';
import type { AnalysisPool } from './analyze/pool.ts';
import type { RawFiles } from './delivery/raw-files.ts';

/** What a worker's activities share for as long as the worker runs. */
export interface WorkerResources {
  stores: Stores;
  rawFiles: RawFiles;
  analysisPool: AnalysisPool;
  /** Runs work that takes a few hundred megabytes, once the worker has room for it. */
  limitHeavyWork: LimitFunction;
  version: string;
  btsUrl: string | undefined;
}

/** What one attempt of an activity is given beside its request. */
export interface ActivityContext extends WorkerResources {
  signal: AbortSignal;
  onProgress: OnProgress;
}
