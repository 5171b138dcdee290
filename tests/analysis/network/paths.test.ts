import { expect, test } from 'vitest';
import { ask } from '../period.ts';
import { onRandomGraphs, fewestHops, textOf, milesOf } from './brute-force.ts';

test('on random graphs, brute force agrees about paths', () =>
  onRandomGraphs(async (data, routes, codes) => {
    const [from, to] = [codes[0], codes.at(-1)];
    for (const shortest of [0, 200]) {
      const allowed = routes.filter((route) => route.distance > shortest);
      const paths = fewestHops(allowed, from, to).map((legs) => ({
        path: textOf(from, legs),
        hops: legs.length,
        distance: milesOf(legs),
      }));
      paths.sort((a, b) => a.distance - b.distance || (a.path < b.path ? -1 : 1));
      expect(await ask(data, 'paths', { from, to, where: `distance > ${shortest}` })).toEqual(paths);
    }
  }));
