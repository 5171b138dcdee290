import { expect, test } from 'vitest';
import { ask } from '../period.ts';
import { onRandomGraphs, pairsOf, flies } from './brute-force.ts';

test('on random graphs, brute force agrees about indirect pairs', () =>
  onRandomGraphs(async (data, routes, codes) => {
    const indirect = pairsOf(codes)
      .map(([origin, destination]) => ({
        origin,
        destination,
        via: codes.filter((stop) => flies(routes, origin, stop) && flies(routes, stop, destination)).length,
      }))
      .filter(({ origin, destination, via }) => via > 0 && !flies(routes, origin, destination));
    expect(await ask(data, 'indirect')).toEqual(indirect.sort((a, b) => b.via - a.via));
  }));
