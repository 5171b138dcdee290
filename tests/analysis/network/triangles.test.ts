import { expect, test } from 'vitest';
import { ask } from '../period.ts';
import { onRandomGraphs, pairsOf, joined } from './brute-force.ts';

test('on random graphs, brute force agrees about triangles', () =>
  onRandomGraphs(async (data, routes, codes) => {
    const triangles = pairsOf(codes).flatMap(([a, b]) =>
      codes
        .filter((c) => a < b && b < c && joined(routes, a, b) && joined(routes, b, c) && joined(routes, a, c))
        .map((c) => ({ a, b, c })),
    );
    expect(await ask(data, 'triangles', { list: true })).toEqual(triangles);
    for (const row of await ask(data, 'triangles')) {
      const pairs = pairsOf(codes.filter((other) => joined(routes, row.code, other)));
      const closed = pairs.filter(([a, b]) => joined(routes, a, b));
      expect(row).toMatchObject({ triangles: closed.length / 2, clustering: closed.length / pairs.length || 0 });
    }
  }));
