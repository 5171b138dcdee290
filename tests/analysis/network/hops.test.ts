import { expect, test } from 'vitest';
import { ask, byCode } from '../period.ts';
import { onRandomGraphs, hopsBetween, longRing } from './brute-force.ts';

test('on random graphs, brute force agrees about hops', () =>
  onRandomGraphs(async (data, routes, codes) => {
    const to = codes.at(-1);
    const reaching = codes.map((code) => [code, hopsBetween(routes, code, to)]).filter(([, hops]) => hops < Infinity);
    expect(byCode(await ask(data, 'hops', { to }), 'hops')).toEqual(Object.fromEntries(reaching));
  }));

test('a long chain overflows no stack', async () => {
  const data = longRing();
  expect((await ask(data, 'hops', { to: '00000' })).at(-1)).toMatchObject({ code: '00001', hops: 29_999 });
});
