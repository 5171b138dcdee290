import { expect, test } from 'vitest';
import { ask } from '../period.ts';
import { onRandomGraphs, hopsBetween, pieceOf, longRing } from './brute-force.ts';

test('on random graphs, brute force agrees about components', () =>
  onRandomGraphs(async (data, routes, codes) => {
    const together = {
      weak: (a) => pieceOf(routes, codes, a),
      strong: (a) => codes.filter((b) => hopsBetween(routes, a, b) + hopsBetween(routes, b, a) < Infinity),
    };
    for (const [kind, members] of Object.entries(together)) {
      const rows = await ask(data, 'components', { strong: kind === 'strong' });
      expect(rows.map((row) => row.size)).toEqual(codes.map((code) => members(code).length).sort((a, b) => b - a));
      for (const { code, component } of rows) {
        expect(rows.filter((row) => row.component === component).map((row) => row.code)).toEqual(members(code));
      }
    }
  }));

test('a long chain overflows no stack', async () => {
  const data = longRing();
  expect(await ask(data, 'components', { strong: true }, 1)).toMatchObject([{ size: 30_000 }]);
  expect(await ask(data, 'components', {}, 1)).toMatchObject([{ size: 30_000 }]);
});
