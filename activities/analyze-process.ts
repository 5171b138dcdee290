// The program in which the analyze stage runs. It takes one order from the worker, answers, and ends.
import { once } from 'node:events';
import type { RunRow } from '../model/archive.ts';
import { FlightgraphError, messageOf } from '../model/errors.ts';
import type { AnalyzeRequest } from '../model/requests.ts';
import { openStores, type StoresConfig } from '../stores/stores.ts';
import { archiveRun } from './archive-run.ts';

export interface AnalyzeOrder {
  request: AnalyzeRequest & { stamp: string };
  config: StoresConfig;
  version: string;
}

export type AnalyzeMessage = { done: number; total: number } | { run: RunRow } | { error: string; permanent: boolean };

function send(message: AnalyzeMessage): Promise<unknown> {
  return new Promise((resolve) => process.send?.(message, resolve));
}

// A worker that was killed leaves no one to answer.
process.once('disconnect', () => process.exit());

const [{ request, config, version }] = (await once(process, 'message')) as [AnalyzeOrder];
const stores = openStores(config);
try {
  await send({ run: await archiveRun(stores, request, version, (done, total) => void send({ done, total })) });
} catch (error) {
  await send({ error: messageOf(error), permanent: error instanceof FlightgraphError });
}
await stores.close();
process.disconnect();
