import { expect, test } from 'vitest';
import { sum } from '../arbitrary.ts';
import { onRandomGraphs, pathsBetween, hopsBetween, textOf } from '../network/brute-force.ts';
import { answer, ask, periodOfRoutes } from '../period.ts';

test('on random graphs, brute force agrees about fares', () =>
  onRandomGraphs(async (data, routes, [from, ...others]) => {
    for (const [base, perMile] of [
      [50, 1 / 11],
      [0, 1],
      [1, 0],
    ]) {
      const fareOf = (legs) => sum(legs.map((leg) => base + leg.distance * perMile));
      const rows = await ask(data, 'cheapest', { from, base, perMile });
      expect(rows.map((row) => row.code).sort()).toEqual(
        others.filter((to) => hopsBetween(routes, from, to) < Infinity),
      );
      for (const { code, fare, path } of rows) {
        const ways = pathsBetween(routes, from, code);
        expect(fare).toBeCloseTo(Math.min(...ways.map(fareOf)), 9);
        expect(fare).toBeCloseTo(fareOf(ways.find((legs) => textOf(from, legs) === path)), 9);
      }
    }
  }));

test('the smallest example has its fare', async () => {
  const data = periodOfRoutes([
    { origin: 'SFO', destination: 'ORD', distance: 1800 },
    { origin: 'ORD', destination: 'DFW', distance: 800 },
    { origin: 'DFW', destination: 'SFO', distance: 1400 },
  ]);
  const { rows, notes } = await answer(data, 'cheapest', { from: 'sfo', to: 'DFW', perMile: '1/11' });
  expect(rows).toMatchObject([{ code: 'DFW', fare: expect.closeTo(100 + 2600 / 11, 9), path: 'SFO>ORD>DFW' }]);
  expect(notes[0]).toMatch(/a model, not prices/);
  expect((await ask(data, 'cheapest')).map((row) => row.path)).toEqual(['ORD>DFW', 'DFW>SFO', 'SFO>ORD']);
});
