import { expect, test } from 'vitest';
import { ask, periodOfRoutes } from '../period.ts';

test('changes lists what came, what went and who moved', async () => {
  const before = periodOfRoutes(['A>B', 'B>A', 'C>A', 'A>C', 'D>A'], { months: ['2023-12'] });
  const data = periodOfRoutes(['A>B', 'B>A', 'C>B', 'B>C', 'E>B'], {
    previous: async () => before,
    other: async () => before,
  });
  const rows = await ask(data, 'changes');
  expect(rows.map((row) => Object.values(row).join(' '))).toEqual([
    'airport gained E 0 1',
    'airport lost D 1 0',
    'route opened B>C 0 1',
    'route opened C>B 0 1',
    'route opened E>B 0 1',
    'route closed A>C 1 0',
    'route closed C>A 1 0',
    'route closed D>A 1 0',
    'rank down A 1 2',
    'rank up B 2 1',
  ]);
  expect(await ask(data, 'changes', { against: '2023-12' })).toEqual(rows);
});
