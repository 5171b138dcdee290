import { setTimeout as sleep } from 'node:timers/promises';
import { ServiceError } from '../../model/errors.ts';

const ATTEMPTS = 60;

/** What an attempt gives when another writer was in its way, or the store asked it to slow down. */
export const CONTENDED = Symbol('contended');

/** Repeats an attempt to write an object, with random pauses that spread the writers out. */
export async function untilUncontended<T>(url: string, attempt: () => Promise<T | typeof CONTENDED>): Promise<T> {
  for (let count = 1; count <= ATTEMPTS; count++) {
    const result = await attempt();
    if (result !== CONTENDED) return result;
    await sleep(Math.random() * Math.min(20 * count, 500));
  }
  throw new ServiceError(
    `${url} could not be written in ${ATTEMPTS} attempts: others kept changing it, or the store kept asking for fewer requests.`,
  );
}
