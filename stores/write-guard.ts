// A worker that was frozen or cut off goes on with work that another has finished since, and decides from what it read
// long ago. So before a decision is written to the ledger or the graph, the writer is asked if the work is still its own.
import { AsyncLocalStorage } from 'node:async_hooks';

/** Throws if the work has been taken away. */
type Guard = () => Promise<void>;

const guards = new AsyncLocalStorage<Guard>();

export function withWriteGuard<T>(guard: Guard, work: () => Promise<T>): Promise<T> {
  return guards.run(guard, work);
}

/** Call the guard with the ETag read or the lock held. A successor that starts afterwards then cannot be overwritten. */
export function writeGuard(): Guard {
  return guards.getStore() ?? (() => Promise.resolve());
}
