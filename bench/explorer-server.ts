import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { COMMAND } from '../infra/package.ts';
import { secondsSince, watchMemory } from './measure.ts';
import type { Site } from './site.ts';

/** Gives the seconds that a path under a dataset takes. */
export type Timer = (path: string, signal?: AbortSignal) => Promise<number>;

interface Served {
  address: URL;
  time: Timer;
  /** Ends the watch on the server's memory, and gives its peak in megabytes. */
  peak: () => number;
}

/** Starts an explorer that has been asked nothing yet, and stops it after the work. */
export async function withExplorer(
  site: Site,
  dataset: string,
  work: (served: Served) => Promise<void>,
): Promise<void> {
  const server = spawn(process.execPath, [COMMAND, 'serve', '--port', '0'], {
    env: { ...process.env, ...site.env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(server, 'close');
  try {
    const address = new URL(String((await Promise.race([once(server.stdout, 'data'), ended]))[0]));
    const headers = { authorization: `Bearer ${address.searchParams.get('token') ?? ''}` };
    const time: Timer = async (path, signal) => {
      const start = performance.now();
      const url = `${address.origin}/${path.startsWith('query/') ? 'api' : 'page'}/datasets/${dataset}/${path}`;
      const response = await fetch(url, { headers, signal });
      const text = await response.text();
      if (!response.ok) throw new Error(`${path} gave ${response.status}: ${text}`);
      return secondsSince(start);
    };
    await work({ address, time, peak: watchMemory(server.pid ?? -1) });
  } finally {
    server.kill();
    await ended;
  }
}
