import pLimit, { type LimitFunction } from 'p-limit';
import { Tinypool } from 'tinypool';
import { builtFile } from '../../infra/package.ts';
import type { Settings } from '../../infra/settings.ts';
import { messageOf } from '../../model/errors.ts';
import { scratchOf } from '../../stores/stores.ts';
import { counted } from '../../util/words.ts';
import { Refusal } from '../faults.ts';
import type { Reply, Task, TaskResult } from '../jobs/process.ts';

const IDLE_MS = 600_000;
const MOST_WAITING = 200;
/** An abandoned task gets this long to finish. Stopping it kills its process, and a new one takes longer to start. */
const GRACE_MS = 1500;

/** A queue of tasks and the processes that work on it. A process can be stopped whatever it is computing. */
export class JobPool {
  readonly #pool: Tinypool;
  readonly #turns: LimitFunction;

  constructor(
    private readonly settings: Settings,
    processes: number,
    temporaryFolder: string,
  ) {
    this.#turns = pLimit(processes);
    this.#pool = new Tinypool({
      filename: builtFile('explorer/jobs/process.js'),
      runtime: 'child_process',
      execArgv: [],
      env: { ...(process.env as Record<string, string>), TMPDIR: temporaryFolder },
      minThreads: 0,
      maxThreads: processes,
      idleTimeout: IDLE_MS,
    });
    // A process that dies while it is idle is reported here. The next task gets a new one.
    this.#pool.on('error', () => undefined);
  }

  get isCold(): boolean {
    return this.#pool.threads.length === 0;
  }

  /** `left` is aborted when no one waits for the reply any more. The time limit does not count the wait for a turn. */
  async run(task: Task, limitMs: number, left: AbortSignal): Promise<Reply> {
    if (this.#turns.pendingCount >= MOST_WAITING) throw new Refusal(503, 'The server is too busy. Try again shortly.');
    const result = await this.#turns(() => this.#runNow(task, limitMs, left));
    if ('refusal' in result) throw new Refusal(result.refusal.status, result.refusal.message, result.refusal.details);
    return result;
  }

  async #runNow(task: Task, limitMs: number, left: AbortSignal): Promise<TaskResult> {
    const gone = new Refusal(503, 'The question was given up.');
    if (left.aborted) throw gone;
    const stop = new AbortController();
    const timers = [setTimeout(() => stop.abort(), limitMs)];
    const giveUp = (): void => void timers.push(setTimeout(() => stop.abort(), GRACE_MS));
    left.addEventListener('abort', giveUp);
    try {
      return (await this.#pool.run({ ...task, settings: this.settings }, { signal: stop.signal })) as TaskResult;
    } catch (error) {
      void scratchOf(this.settings.home)
        .sweep({ keepOwn: true })
        .catch(() => undefined);
      if (!stop.signal.aborted)
        throw new Refusal(500, `The answer ended early (${messageOf(error)}). Check the server's memory.`);
      throw new Refusal(
        504,
        `The answer takes over ${counted(limitMs / 1000, 'second')}, which is this server's limit. Narrow the question, or use the command.`,
      );
    } finally {
      left.removeEventListener('abort', giveUp);
      timers.forEach(clearTimeout);
    }
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }
}
