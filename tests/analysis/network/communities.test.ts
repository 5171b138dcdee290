import graphology from 'graphology';
import modularity from 'graphology-metrics/graph/modularity.js';
import { describe, expect, test } from 'vitest';
import { answer, ask, byCode, periodOfRoutes } from '../period.ts';
import { onRandomGraphs, pairsOf, pieceOf } from './brute-force.ts';

describe.each(['louvain', 'labels'])('communities by %s', (method) => {
  test('are the same every time, stay within a component, and have the modularity that graphology finds', () =>
    onRandomGraphs(async (data, routes, codes) => {
      const { rows, notes } = await answer(data, 'communities', { method });
      expect(await ask(periodOfRoutes(routes.toReversed()), 'communities', { method })).toEqual(rows);
      const community = byCode(rows, 'community');
      for (const [a, b] of pairsOf(codes))
        if (community[a] === community[b]) expect(pieceOf(routes, codes, a)).toContain(b);
      const graph = new graphology.UndirectedGraph();
      for (const { origin, destination, flights } of routes.filter((route) => route.origin !== route.destination)) {
        graph.updateEdge(origin, destination, ({ weight = 0 }) => ({ weight: weight + flights }));
      }
      if (graph.size === 0) return;
      const stated = Number(/modularity of (.*)\.$/.exec(notes[0])[1]);
      expect(stated).toBeCloseTo(modularity(graph, { getNodeCommunity: (code) => community[code] }), 3);
    }));

  test('follow the flights rather than the routes', async () => {
    const busy = [
      ['A', 'C'],
      ['B', 'D'],
    ].map(([origin, destination]) => ({ origin, destination, flights: 50 }));
    const rows = await ask(periodOfRoutes(['A>B', 'C>D', 'A>D', ...busy]), 'communities', { method });
    expect(byCode(rows, 'community')).toEqual({ A: 1, C: 1, B: 2, D: 2 });
  });
});
