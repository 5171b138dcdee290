import { expect, test } from 'vitest';
import { ask, byCode } from '../period.ts';
import { onRandomGraphs, joined } from './brute-force.ts';

test('on random graphs, brute force agrees about cores', () =>
  onRandomGraphs(async (data, routes, codes) => {
    const cores = {};
    for (let core = 0, left = codes; left.length > 0; core++) {
      for (let round = 0; round < codes.length; round++)
        left = left.filter((a) => left.filter((b) => joined(routes, a, b)).length >= core);
      for (const code of left) cores[code] = core;
    }
    expect(byCode(await ask(data, 'cores'), 'core')).toEqual(cores);
  }));
