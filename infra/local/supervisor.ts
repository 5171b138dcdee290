import { createReadStream, statSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { builtFile } from '../package.ts';
import type { Settings } from '../settings.ts';
import type { Program } from './program.ts';
import { logFileOf } from './start.ts';
import type { Say } from './terminal.ts';

/** The variable in which the supervisor gets its settings. It is not for users. */
export const SUPERVISOR_SETTINGS = 'FLIGHTGRAPH_INTERNAL_SUPERVISOR';

export const SUPERVISOR_READY = 'Supervisor ready';

export const SUPERVISOR = { name: 'supervisor', title: 'the supervisor', stopGraceMs: 1000 };

/** The process that starts a home's other programs again when they die. It has the worker's settings and signature. */
export function supervisor(settings: Settings, { signature }: Program<never>): Program<never> {
  return {
    ...SUPERVISOR,
    usualPorts: {},
    signature,
    launch: () => ({
      command: process.execPath,
      args: [builtFile('infra/local/supervise.js')],
      // The home remembers the webhook and the settings for sources.
      env: { [SUPERVISOR_SETTINGS]: JSON.stringify({ ...settings, webhookUrl: undefined, sources: {} }) },
    }),
    isReady: (_, output) => output.includes(SUPERVISOR_READY),
  };
}

/** Says what the supervisor logs from now until the signal, so that a waiting command can tell why it waits. */
export async function relaySupervisor(home: string, say: Say, signal: AbortSignal): Promise<void> {
  const file = logFileOf(home, SUPERVISOR.name);
  const sizeNow = (): number => statSync(file, { throwIfNoEntry: false })?.size ?? 0;
  let start = sizeNow();
  while (await sleep(1000, true, { signal }).catch(() => false)) {
    const size = sizeNow();
    // A new supervisor begins a new log.
    const news = size > start ? await text(createReadStream(file, { start, end: size - 1 })).catch(() => '') : '';
    if (news && !news.includes(SUPERVISOR_READY)) say(news.trim().replace(/^\S+Z /gm, ''));
    start = size;
  }
}

const FIRST_WAIT_MS = 2000;
const LONGEST_WAIT_MS = 300_000;
/** A program that has needed no start for this long is healthy, and its next death counts as a first one. */
const HEALTHY_AFTER_MS = 600_000;

/** When a program that has died may be started again: at once, and then after waits that double. */
export class BackOff {
  private waitMs = 0;
  private lastAttempt = -Infinity;

  isDue(now: number): boolean {
    return now - this.lastAttempt >= this.waitMs;
  }

  /** Notes that a start has ended, well or not. */
  attempted(now: number): void {
    const wasHealthy = now - this.lastAttempt > HEALTHY_AFTER_MS;
    this.waitMs = wasHealthy ? FIRST_WAIT_MS : Math.min(2 * this.waitMs, LONGEST_WAIT_MS);
    this.lastAttempt = now;
  }
}
