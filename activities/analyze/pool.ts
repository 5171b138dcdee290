import { createRequire } from 'node:module';
import { Tinypool } from 'tinypool';
import { FlightgraphError, messageOf, ServiceError } from '../../model/errors.ts';
import type { OnProgress } from '../../model/workflow/progress.ts';
import type { AnalysisResult, AnalysisTask, Confirmation, Job, ResultOf } from './process.ts';
import type { Stores } from '../../stores/stores.ts';

/** A process is kept for the next month of a backfill, unless a long period has made it large. */
const IDLE_MS = 600_000;
const LARGEST_KEPT_BYTES = 500 * 2 ** 20;

interface Caller {
  stores: Stores;
  version: string;
  signal: AbortSignal;
  onProgress: OnProgress;
}

/** Graph algorithms hold their thread for as long as they run. In processes of their own they stop no heartbeat. */
export class AnalysisPool {
  private readonly pool: Tinypool;

  constructor(processes: number) {
    this.pool = new Tinypool({
      filename: createRequire(import.meta.url).resolve('#root/dist/activities/analyze/process.js'),
      runtime: 'child_process',
      execArgv: [],
      // Tinypool passes on only the variables that it is given, and the AWS SDK's chain reads some.
      env: process.env as Record<string, string>,
      minThreads: 0,
      maxThreads: processes,
      idleTimeout: IDLE_MS,
    });
    // A process that dies while it is idle is reported here. The next task gets a new one.
    this.pool.on('error', () => undefined);
  }

  async run<Name extends Job>(
    job: Name,
    request: AnalysisTask<Name>['request'],
    { stores, version, signal, onProgress }: Caller,
  ): Promise<ResultOf<Name>> {
    const task: AnalysisTask<Name> = { job, request, config: stores.config, version };
    const refused = new AbortController();
    let reply: (message: Confirmation) => void;
    const channel = {
      onMessage: (send: typeof reply) => (reply = send),
      postMessage(message: Parameters<OnProgress> | Confirmation): void {
        if (Array.isArray(message)) {
          onProgress(...message);
          return;
        }
        // A process whose work has been taken away gets no answer, and is ended.
        stores.bucket.guard.confirm().then(
          () => reply(message),
          (error: unknown) => refused.abort(error),
        );
      },
    };
    const result = (await this.pool
      .run(task, { signal: AbortSignal.any([signal, refused.signal]), channel })
      .catch((error: unknown) => {
        refused.signal.throwIfAborted();
        throw new Error(`The analyses ended early (${messageOf(error)}). Check the worker's log and its memory.`);
      })) as AnalysisResult<Name>;
    if ('error' in result)
      throw result.coded
        ? new FlightgraphError(result.error, result.coded.code, result.coded.facts)
        : new ServiceError(result.error, { retryForMs: result.retryForMs });
    // Tinypool's own limit looks only at the JavaScript heap, and most of the memory is DuckDB's.
    if (result.rssBytes > LARGEST_KEPT_BYTES) await this.pool.recycleWorkers();
    return result.value;
  }
}
