import { expect, test } from 'vitest';
import { sum } from '../arbitrary.ts';
import { ask } from '../period.ts';
import { onRandomGraphs, fewestHops, pairsOf } from './brute-force.ts';

test('on random graphs, brute force agrees about betweenness', () =>
  onRandomGraphs(async (data, routes, codes) => {
    const paths = pairsOf(codes).map(([a, b]) => fewestHops(routes, a, b));
    const rows = await ask(data, 'betweenness');
    expect(rows).toHaveLength(codes.length);
    for (const { code, betweenness } of rows) {
      const shares = paths.map(
        (ways) => ways.filter((legs) => legs.slice(1).some((leg) => leg.origin === code)).length / ways.length || 0,
      );
      expect(betweenness).toBeCloseTo(sum(shares) / ((codes.length - 1) * (codes.length - 2)) || 0, 9);
    }
  }));
