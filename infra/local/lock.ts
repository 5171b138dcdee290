import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf } from '../../model/errors.ts';
import type { Say } from './terminal.ts';

const OPTIONS = {
  realpath: false,
  stale: 15_000,
  update: 2000,
  retries: { retries: 4, factor: 1, minTimeout: 250 },
  // A laptop that slept loses its lock. The work is safe to finish, and the default would crash the process.
  onCompromised: () => undefined,
};

/** Runs the work while no other process holds the same lock. The lock of a killed process lapses after 15 seconds. */
export async function withLock<T>(path: string, onWait: () => void, work: () => Promise<T>): Promise<T> {
  const { lock } = await import('proper-lockfile');
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  const acquire = (onLocked?: () => void): Promise<() => Promise<void>> =>
    lock(path, OPTIONS).catch((error: unknown) => {
      // Endless retries in the library would also hide other errors, such as a folder that cannot be written to.
      if (codeOf(error) !== 'ELOCKED') throw error;
      onLocked?.();
      return acquire();
    });
  const release = await acquire(onWait);
  try {
    return await work();
  } finally {
    await release().catch(() => undefined);
  }
}

/** The lock under which a home's programs are started and stopped. */
export function withHomeLock(home: string, say: Say, work: () => Promise<void>): Promise<void> {
  const onWait = (): void => say('Waiting for another process that is starting or stopping the services');
  return withLock(join(home, 'services'), onWait, work);
}
