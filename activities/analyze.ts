import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import type { RunRow } from '../model/archive.ts';
import { FlightgraphError } from '../model/errors.ts';
import type { Month } from '../model/month.ts';
import type { AnalyzeRequest, Scope } from '../model/requests.ts';
import { listLoads } from '../stores/graph/loads.ts';
import type { Stores } from '../stores/stores.ts';
import type { AnalyzeMessage, AnalyzeOrder } from './analyze-process.ts';
import { stage, type StageContext } from './stage.ts';
import type { Turns } from './turns.ts';

const PROGRAM = createRequire(import.meta.url).resolve('#root/dist/activities/analyze-process.js');

export interface AnalyzeActivities {
  /** Runs the catalog and archives the results. `stamp` makes a second attempt write the same run. */
  archiveRun: (request: AnalyzeRequest & { stamp: string }) => Promise<RunRow>;
  latestMonth: (request: Scope) => Promise<Month | null>;
}

export function analyzeActivities(stores: Stores, heavy: Turns, version: string): AnalyzeActivities {
  return {
    archiveRun: stage((request, context) =>
      heavy.take(context.signal, () => inOwnProcess({ request, config: stores.config, version }, context)),
    ),
    latestMonth: stage(
      async ({ dataset }) =>
        (await listLoads(stores.graph, dataset)).findLast(({ state }) => state === 'published')?.month ?? null,
    ),
  };
}

/** Graph algorithms hold their thread for as long as they run. In a process of their own they stop no heartbeat. */
async function inOwnProcess(order: AnalyzeOrder, { signal, onProgress }: StageContext): Promise<RunRow> {
  const child = fork(PROGRAM, { signal, execArgv: [] });
  let last: AnalyzeMessage | undefined;
  child.on('message', (message: AnalyzeMessage) => {
    last = message;
    if ('done' in message) onProgress(message.done, message.total);
  });
  child.send(order);
  const [code, killedBy] = (await once(child, 'close')) as [number | null, string | null];
  if (last && 'run' in last) return last.run;
  if (last && 'error' in last) throw last.permanent ? new FlightgraphError(last.error) : new Error(last.error);
  throw new Error(
    `The analyses ended with ${killedBy ?? `status ${String(code)}`}. Check the worker's log and its memory.`,
  );
}
