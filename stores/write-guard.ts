// A worker that was frozen or cut off goes on with work that another has finished since, and decides from what it read
// long ago. So a Bucket or a Graph cannot be made without a guard, and every write passes it.

/** Far less than Temporal waits before it gives a stage to another worker. */
const TRUSTED_MS = 1000;

export class WriteGuard {
  private askedAt = -Infinity;

  /** `ask` throws if the work has been taken away. */
  constructor(private readonly ask: () => Promise<unknown>) {}

  /** For a decision. Call it with the ETag read or the lock held: a successor that starts afterwards then cannot be overwritten. */
  async confirm(): Promise<void> {
    const now = Date.now();
    await this.ask();
    this.askedAt = now;
  }

  /** For a write that a successor would make alike. Many of those share one question. */
  async confirmLately(): Promise<void> {
    if (Math.abs(Date.now() - this.askedAt) > TRUSTED_MS) await this.confirm();
  }
}

/** For a command, whose work nobody takes over. */
export const UNCONTESTED = new WriteGuard(() => Promise.resolve());

/** For a worker outside its stages. */
export const READ_ONLY = new WriteGuard(() => Promise.reject(new TypeError('Only a stage may write.')));

/** The same store, on the same connections, under another guard. */
export function guardedBy<Store extends { guard: WriteGuard }>(store: Store, guard: WriteGuard): Store {
  return Object.assign(Object.create(store) as Store, { guard });
}
