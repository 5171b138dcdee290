import { setImmediate as tick } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { mapLimited } from '../../util/async.ts';

it('keeps the order and the limit', async () => {
  let [running, most] = [0, 0];
  const doubled = await mapLimited([3, 1, 2, 0], 2, async (ticks) => {
    most = Math.max(most, ++running);
    for (let left = ticks; left > 0; left--) await tick();
    running--;
    return 2 * ticks;
  });
  expect([doubled, most]).toEqual([[6, 2, 4, 0], 2]);
});

it('starts nothing after a failure, and lets what is under way end first', async () => {
  const ended = [];
  const mapping = mapLimited(['slow', 'bad', 'late'], 2, async (item) => {
    if (item === 'bad') throw new Error(item);
    await tick();
    ended.push(item);
  });
  await expect(mapping).rejects.toThrow('bad');
  expect(ended).toEqual(['slow']);
});
