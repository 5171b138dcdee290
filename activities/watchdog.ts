import type { LimitFunction } from 'p-limit';

/**
 * Ends an attempt that has given no sign of life for too long. Heartbeats come from a timer, so they show only that the
 * worker is alive, and Temporal would take a stage that hangs for a healthy one.
 */
export class Watchdog {
  readonly signal: AbortSignal;
  private readonly stalled = new AbortController();
  private readonly timer: NodeJS.Timeout;
  private waiting = 0;

  constructor(cancelled: AbortSignal, stallAfterMs: number) {
    this.signal = AbortSignal.any([cancelled, this.stalled.signal]);
    const message = `The stage made no progress for ${stallAfterMs / 1000} s, and was stopped. If it needs longer, raise FLIGHTGRAPH_STALL_AFTER.`;
    this.timer = setTimeout(() => this.waiting > 0 || this.stalled.abort(new Error(message)), stallAfterMs);
  }

  feed(): void {
    if (!this.stalled.signal.aborted) this.timer.refresh();
  }

  /** Gives up on the work when it stalls, even if it never looks at the signal. */
  async watch<T>(work: Promise<T>): Promise<T> {
    const { signal } = this.stalled;
    const givenUp = new Promise<never>((_, reject) =>
      signal.addEventListener('abort', () => reject(signal.reason as Error)),
    );
    return Promise.race([work, givenUp]);
  }

  /** Waiting for one's turn is no stall, and work that stalls gives its turn back. */
  queue<T>(limit: LimitFunction, work: () => Promise<T>): Promise<T> {
    this.waiting++;
    return limit(() => {
      this.waiting--;
      this.feed();
      this.signal.throwIfAborted();
      return this.watch(work());
    });
  }

  stop(): void {
    clearTimeout(this.timer);
  }
}
