// The process in which a user's statement runs. It answers one call at a time, and ends with its parent.
import { writeSync } from 'node:fs';
import { messageOf, UsageError } from '../../model/errors.ts';
import { UserSql } from './user-sql.ts';

export interface Opening {
  text: string;
  folder: string;
  memoryBytes: number;
}

export type Method = 'names' | 'prepare' | 'check' | 'next' | 'count' | 'toParquet';
export type Call = { open: Opening } | { method: Method; args: unknown[] };
export type Answer = { result: unknown } | { error: string; isUsage: boolean };

/** DuckDB computes on threads of its own, so this one is free to watch. */
const WATCH_EVERY_MS = 10;

let opened: Promise<UserSql> | undefined;

function open({ text, folder, memoryBytes }: Opening): void {
  opened = UserSql.open(text, folder, memoryBytes);
  opened.catch(() => undefined);
  setInterval(() => {
    if (process.memoryUsage.rss() <= memoryBytes) return;
    writeSync(1, 'memory');
    // An orderly exit would wait for the statement.
    process.kill(process.pid, 'SIGKILL');
  }, WATCH_EVERY_MS);
}

async function answer(method: Method, args: unknown[]): Promise<Answer> {
  try {
    const statement = (await opened) as Record<Method, (...given: unknown[]) => Promise<unknown>>;
    return { result: await statement[method](...args) };
  } catch (error) {
    const isUsage = error instanceof UsageError || /^(Parser|Binder|Catalog) Error/.test(messageOf(error));
    return { error: messageOf(error), isUsage };
  }
}

process.on('message', (call: Call) => {
  if ('open' in call) open(call.open);
  else void answer(call.method, call.args).then((reply) => process.send?.(reply));
});
process.once('disconnect', () => process.kill(process.pid, 'SIGKILL'));
