// The program in which the analyze stage runs. It takes orders from its worker one at a time, and ends with it.
import type { RunRow } from '../model/records/archive.ts';
import { FlightgraphError, messageOf } from '../model/errors.ts';
import type { AnalyzeRequest } from '../model/exchange/requests.ts';
import { openStores, type Stores, type StoresConfig } from '../stores/stores.ts';
import { archiveRun } from './analyze/archive-run.ts';

export interface AnalyzeOrder {
  request: AnalyzeRequest & { stamp: string };
  config: StoresConfig;
  version: string;
}

export type AnalyzeProgress = { done: number; total: number };
export type AnalyzeAnswer = { run: RunRow; rssBytes: number } | { error: string; permanent: boolean };

let stores: Stores | undefined;

async function answer({ request, config, version }: AnalyzeOrder): Promise<AnalyzeAnswer> {
  try {
    const onProgress = (done: number, total: number): void => void process.send?.({ done, total });
    const run = await archiveRun((stores ??= openStores(config)), request, version, onProgress);
    return { run, rssBytes: process.memoryUsage.rss() };
  } catch (error) {
    return { error: messageOf(error), permanent: error instanceof FlightgraphError };
  }
}

process.on('message', (order: AnalyzeOrder) => void answer(order).then((result) => process.send?.(result)));
process.once('disconnect', () => process.exit());
// Ctrl-C in a terminal reaches this process too, and when to stop is the worker's decision.
process.on('SIGINT', () => undefined);
