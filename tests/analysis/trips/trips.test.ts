import { expect, test } from 'vitest';
import { answer } from '../period.ts';
import { openPeriod } from './seven-trips.ts';

const data = await openPeriod();

test('trips lists those of odd length', async () => {
  const listed = await answer(data, 'trips', { where: 'minutes > 1440 or minutes < 0', sort: 'minutes' });
  expect(listed.rows).toEqual([
    {
      start: '2024-01-08 20:00:00',
      bike: '3',
      origin: 'hb1',
      destination: '7756.1',
      minutes: 86_401 / 60,
      kilometres: 5.56,
    },
    { start: '2024-01-20 05:59:59', bike: '3', origin: 'hb1', destination: '7756.1', minutes: -1, kilometres: 5.56 },
  ]);
  expect(await listed.count()).toBe(2);
});
