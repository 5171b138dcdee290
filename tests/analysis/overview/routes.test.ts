import { expect, test } from 'vitest';
import { ask, periodOfRoutes } from '../period.ts';

test('the smallest example has its longest route', async () => {
  const data = periodOfRoutes([
    { origin: 'SFO', destination: 'ORD', distance: 1800 },
    { origin: 'ORD', destination: 'DFW', distance: 800 },
    { origin: 'DFW', destination: 'SFO', distance: 1400 },
  ]);
  expect(await ask(data, 'routes', { sort: 'distance' }, 1)).toMatchObject([{ origin: 'SFO', destination: 'ORD' }]);
});
