// What each process of the AnalysisPool runs. It takes one task at a time, and ends with its worker.
import { FlightgraphError, messageOf, patienceFor } from '../../model/errors.ts';
import type { OnProgress } from '../../model/exchange/progress.ts';
import type { ArchiveRequest } from '../../model/exchange/requests.ts';
import type { MadeRun } from '../../model/records/archive.ts';
import { openStores, type Stores, type StoresConfig } from '../../stores/stores.ts';
import { makeRun } from './make-run.ts';

export interface AnalysisTask {
  request: ArchiveRequest;
  config: StoresConfig;
  version: string;
}

/** An error's class does not survive the way to the worker, so the result says whether a retry can help. */
export type AnalysisResult =
  { run: MadeRun; rssBytes: number } | { error: string; permanent: boolean; retryForMs: number };

let stores: Stores | undefined;

export default async function runTask({ request, config, version }: AnalysisTask): Promise<AnalysisResult> {
  try {
    const onProgress: OnProgress = (...progress) => void process.send?.(progress);
    const run = await makeRun((stores ??= openStores(config)), request, version, onProgress);
    return { run, rssBytes: process.memoryUsage.rss() };
  } catch (error) {
    return { error: messageOf(error), permanent: error instanceof FlightgraphError, retryForMs: patienceFor(error) };
  }
}

process.once('disconnect', () => process.exit());
// Ctrl-C in a terminal reaches this process too, and when to stop is the worker's decision.
process.on('SIGINT', () => undefined);
