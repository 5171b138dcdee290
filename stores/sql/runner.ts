import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { text } from 'node:stream/consumers';
import { FlightgraphError, UsageError } from '../../model/errors.ts';
import { counted, formatCount } from '../../util/words.ts';
import type { Answer, Call, Method, Opening } from './process.ts';
import type { UserSql } from './user-sql.ts';

/** A file of the package, wherever this code was bundled to. */
export const packageFile = (path: string): string => createRequire(import.meta.url).resolve(`#root/${path}`);

/** Runs one statement in a process of its own, which is killed when it takes too long or too much memory. */
export class SqlRunner {
  private readonly child: ChildProcess;
  /** What the process said before it ended. */
  private readonly ended: Promise<string>;
  private turn: Promise<unknown> = Promise.resolve();
  private spentMs = 0;

  constructor(
    private readonly opening: Opening,
    private readonly timeLimitMs: number,
  ) {
    // It gets none of this process's secrets, and the same time zone on every machine.
    const options = { env: { TZ: 'UTC' }, execArgv: [], serialization: 'advanced' as const };
    this.child = fork(packageFile('dist/command/sql-process.js'), {
      ...options,
      stdio: ['ignore', 'pipe', 'ignore', 'ipc'],
    });
    const said = this.child.stdout ? text(this.child.stdout) : '';
    this.ended = once(this.child, 'exit').then(() => said, String);
    this.send({ open: opening });
  }

  /** Only the time in which the process works counts, so a slow reader of its rows costs it none. */
  call<Name extends Method>(
    method: Name,
    ...args: Parameters<UserSql[Name]>
  ): Promise<Awaited<ReturnType<UserSql[Name]>>> {
    const result = this.turn.then(() => this.callNow(method, args));
    this.turn = result.catch(() => undefined);
    return result as Promise<Awaited<ReturnType<UserSql[Name]>>>;
  }

  async close(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.ended;
  }

  private async callNow(method: Method, args: unknown[]): Promise<unknown> {
    const began = performance.now();
    const timer = setTimeout(() => this.child.kill('SIGKILL'), this.timeLimitMs - this.spentMs);
    const answer = await new Promise<Answer | undefined>((resolve) => {
      const end = (given?: Answer): void => {
        this.child.off('message', end).off('exit', died);
        resolve(given);
      };
      const died = (): void => end();
      this.child.on('message', end).on('exit', died);
      if (this.child.connected) this.send({ method, args });
      else end();
    });
    clearTimeout(timer);
    this.spentMs += performance.now() - began;
    if (answer && 'result' in answer) return answer.result;
    if (answer && !answer.error.startsWith('Out of Memory'))
      throw answer.isUsage ? new UsageError(answer.error) : new FlightgraphError(answer.error, 'statement-failed');
    throw new FlightgraphError(await this.whyEnded(answer !== undefined), 'limit');
  }

  private async whyEnded(isOutOfMemory: boolean): Promise<string> {
    if (isOutOfMemory || (await this.ended) === 'memory') {
      const megabytes = formatCount(this.opening.memoryBytes / 2 ** 20);
      return `The statement needs over ${megabytes} MB of memory. Narrow it, or raise --max-memory-mb.`;
    }
    return this.child.killed
      ? `The statement takes over ${counted(this.timeLimitMs / 1000, 'second')}. Narrow it, or raise --time-limit.`
      : "The statement's process ended early. Check the machine's free memory.";
  }

  /** A process that has died is noticed by its exit. */
  private send(call: Call): void {
    this.child.send(call, () => undefined);
  }
}
