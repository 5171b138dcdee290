import { type ChildProcess, fork } from 'node:child_process';
import { createRequire } from 'node:module';
import type { RunRow } from '../model/records/archive.ts';
import { FlightgraphError } from '../model/errors.ts';
import type { AnalyzeAnswer, AnalyzeOrder, AnalyzeProgress } from './analyze-process.ts';
import type { StageContext } from './stage.ts';

const PROGRAM = createRequire(import.meta.url).resolve('#root/dist/activities/analyze-process.js');

/** A process is kept for the next month of a backfill, unless a long period has made it large. */
const IDLE_MS = 600_000;
const LARGEST_KEPT_BYTES = 500 * 2 ** 20;

/** Graph algorithms hold their thread for as long as they run. In processes of their own they stop no heartbeat. */
export class Analysts {
  private readonly idle = new Map<ChildProcess, NodeJS.Timeout>();

  async run(order: AnalyzeOrder, { signal, onProgress }: StageContext): Promise<RunRow> {
    const child = this.take();
    const stop = (): void => void child.kill('SIGKILL');
    signal.addEventListener('abort', stop);
    try {
      const answer = await ask(child, order, onProgress);
      if ('error' in answer) throw answer.permanent ? new FlightgraphError(answer.error) : new Error(answer.error);
      if (answer.rssBytes > LARGEST_KEPT_BYTES) stop();
      return answer.run;
    } finally {
      signal.removeEventListener('abort', stop);
      this.keep(child);
    }
  }

  private take(): ChildProcess {
    for (const [child, timer] of this.idle) {
      clearTimeout(timer);
      this.idle.delete(child);
      if (child.connected) return child;
    }
    const child = fork(PROGRAM, { execArgv: [] });
    // It must not keep a worker that is shutting down alive. Its errors show as its end.
    child.on('error', () => child.kill('SIGKILL')).unref();
    child.channel?.unref();
    return child;
  }

  private keep(child: ChildProcess): void {
    if (child.killed || !child.connected) return;
    const dismiss = (): void => {
      this.idle.delete(child);
      child.kill('SIGKILL');
    };
    this.idle.set(child, setTimeout(dismiss, IDLE_MS).unref());
  }
}

function ask(child: ChildProcess, order: AnalyzeOrder, onProgress: StageContext['onProgress']): Promise<AnalyzeAnswer> {
  return new Promise<AnalyzeAnswer>((resolve) => {
    child.on('message', (message: AnalyzeProgress | AnalyzeAnswer) => {
      if ('done' in message) onProgress(message.done, message.total);
      else resolve(message);
    });
    child.on('exit', (code, killedBy) => {
      const error = `The analyses ended with ${killedBy ?? `status ${String(code)}`}. Check the worker's log and its memory.`;
      resolve({ error, permanent: false });
    });
    child.send(order);
  }).finally(() => child.removeAllListeners('message').removeAllListeners('exit'));
}
