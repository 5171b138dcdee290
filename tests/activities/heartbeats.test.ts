import pLimit from 'p-limit';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Watchdog } from '../../activities/heartbeats.ts';

const never = () => new Promise(() => undefined);
const newWatchdog = () => new Watchdog(new AbortController().signal, 1000);

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

it('lets work go on for as long as it gives signs of life', async () => {
  const watchdog = newWatchdog();
  const watched = expect(watchdog.watch(never())).rejects.toThrow('no progress for 1 s');
  for (let sign = 0; sign < 5; sign++) {
    await vi.advanceTimersByTimeAsync(900);
    watchdog.feed();
  }
  expect(watchdog.signal.aborted).toBe(false);
  await vi.advanceTimersByTimeAsync(1000);
  await watched;
  expect(watchdog.signal.aborted).toBe(true);
});

it('does not count the wait for a turn, and hands on the turn of work that hangs', async () => {
  const limit = pLimit(1);
  const hung = [1, 2].map(() =>
    newWatchdog()
      .queue(limit, never)
      .catch((error) => error.message),
  );
  const last = newWatchdog().queue(limit, async () => 'done');
  await vi.advanceTimersByTimeAsync(2500);
  expect(await Promise.all([...hung, last])).toEqual([
    ...Array(2).fill(expect.stringContaining('no progress')),
    'done',
  ]);
});
