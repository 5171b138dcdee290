import type PQueue from 'p-queue';
import type { Proxies, SourceConnections } from '../model/connections.ts';
import type { KeyedAlert, Work } from '../model/workflow/alerts.ts';
import type { OnProgress } from '../model/workflow/progress.ts';
import type { Stores } from '../stores/stores.ts';
import { AnalysisPool } from './analyze/pool.ts';
import { RawFiles } from './delivery/raw-files.ts';

export interface WorkerSettings {
  version: string;
  btsUrl: string | undefined;
  webhookUrl?: string | null;
  proxies: Proxies;
  sources: SourceConnections;
  stallAfterMs: number;
  /** Reading, loading and analysing each take a few hundred megabytes, so only this many run at once. */
  slots: number;
}

/** What a worker's activities share for as long as the worker runs. */
export interface WorkerResources extends WorkerSettings {
  /** They refuse every write. Those that an attempt is given take its writes for as long as the work is its own. */
  stores: Stores;
  rawFiles: RawFiles;
  analysisPool: AnalysisPool;
  heavyWork: PQueue;
  /** Tells the webhook, if there is one. It never fails. */
  alert: (alert: KeyedAlert) => Promise<void>;
  /** Tells the webhook that this work has succeeded, if it was told of its failure. It never fails. */
  recover: (work: Work) => Promise<void>;
}

/** What one attempt of an activity is given beside its request. */
export interface ActivityContext extends Omit<WorkerResources, 'heavyWork'> {
  signal: AbortSignal;
  /** Any call is also a sign of life, without which the attempt is stopped after `stallAfterMs`. */
  onProgress: OnProgress;
  /** Runs work that takes a few hundred megabytes, once the worker has room for it. */
  limitHeavyWork: <T>(work: () => Promise<T>) => Promise<T>;
}
