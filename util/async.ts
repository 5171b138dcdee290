import pLimit from 'p-limit';

/**
 * Maps with at most `limit` calls at a time, keeping the order. After a failure no further call starts, and those
 * under way end before it is thrown, so that the caller can safely close what they use.
 */
export async function mapLimited<T, R>(
  items: readonly T[],
  limit: number,
  work: (item: T) => Promise<R>,
): Promise<R[]> {
  const errors: unknown[] = [];
  const results = await pLimit(limit).map(items, async (item) => {
    try {
      return errors.length > 0 ? undefined : await work(item);
    } catch (error) {
      return void errors.push(error);
    }
  });
  if (errors.length > 0) throw errors[0];
  return results as R[];
}

/** Like `Promise.all`, but it fails only when all the work has ended, so that none goes on unwatched. */
export async function allEnded(work: Promise<unknown>[]): Promise<void> {
  for (const result of await Promise.allSettled(work)) if (result.status === 'rejected') throw result.reason;
}

/** Runs `make` on first use and keeps its result. A failure is not kept, so the next use tries again. */
export function once<T>(make: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined;
  return () =>
    (result ??= make().catch((error: unknown) => {
      result = undefined;
      throw error;
    }));
}

/** Throws the signal's reason as soon as it is aborted, even if the work does not look at it. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    signal.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
