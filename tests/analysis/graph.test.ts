import graphology from 'graphology';
import modularity from 'graphology-metrics/graph/modularity.js';
import { describe, expect, test } from 'vitest';
import { codesOf, forAll, inAnyOrder, simplePaths, someRoutes, sum } from './arbitrary.ts';
import { answer, ask, byCode, periodOfRoutes } from './period.ts';

const onRandomGraphs = (check) =>
  forAll(100, [someRoutes()], (routes) => check(periodOfRoutes(routes), routes, codesOf(routes)));

const pathsBetween = (routes, from, to) =>
  simplePaths(routes, from).filter((legs) => (legs.at(-1)?.destination ?? from) === to);
const hopsBetween = (routes, from, to) => Math.min(...pathsBetween(routes, from, to).map((legs) => legs.length));
const fewestHops = (routes, from, to) => {
  const hops = hopsBetween(routes, from, to);
  return pathsBetween(routes, from, to).filter((legs) => legs.length === hops);
};
const textOf = (from, legs) => [from, ...legs.map((leg) => leg.destination)].join('>');
const milesOf = (legs) => sum(legs.map((leg) => leg.distance));
const pairsOf = (codes) => codes.flatMap((a) => codes.filter((b) => b !== a).map((b) => [a, b]));
const flies = (routes, a, b) => routes.some((route) => route.origin === a && route.destination === b);
const joined = (routes, a, b) => a !== b && (flies(routes, a, b) || flies(routes, b, a));

function pieceOf(routes, codes, start) {
  const piece = [start];
  for (const a of piece) piece.push(...codes.filter((b) => !piece.includes(b) && joined(routes, a, b)));
  return piece.sort();
}

describe('on random graphs, brute force agrees about', () => {
  test('components', () =>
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

  test('hops and paths', () =>
    onRandomGraphs(async (data, routes, codes) => {
      const [from, to] = [codes[0], codes.at(-1)];
      const reaching = codes.map((code) => [code, hopsBetween(routes, code, to)]).filter(([, hops]) => hops < Infinity);
      expect(byCode(await ask(data, 'hops', { to }), 'hops')).toEqual(Object.fromEntries(reaching));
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

  test('fares', () =>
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

  test('triangles and indirect pairs', () =>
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
      const indirect = pairsOf(codes)
        .map(([origin, destination]) => ({
          origin,
          destination,
          via: codes.filter((stop) => flies(routes, origin, stop) && flies(routes, stop, destination)).length,
        }))
        .filter(({ origin, destination, via }) => via > 0 && !flies(routes, origin, destination));
      expect(await ask(data, 'indirect')).toEqual(indirect.sort((a, b) => b.via - a.via));
    }));

  test('cores', () =>
    onRandomGraphs(async (data, routes, codes) => {
      const cores = {};
      for (let core = 0, left = codes; left.length > 0; core++) {
        for (let round = 0; round < codes.length; round++)
          left = left.filter((a) => left.filter((b) => joined(routes, a, b)).length >= core);
        for (const code of left) cores[code] = core;
      }
      expect(byCode(await ask(data, 'cores'), 'core')).toEqual(cores);
    }));

  test('betweenness', () =>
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

  test('PageRank, with each flight as an edge of its own', () =>
    onRandomGraphs(async (data, routes, codes) => {
      const flights = routes.flatMap((route) => Array(route.flights).fill(route));
      const leaving = (code) => flights.filter((flight) => flight.origin === code).length;
      for (const from of [undefined, codes[0]]) {
        const seed = (code) => (from === undefined || code === from ? 1 : 0);
        let rankOf = seed;
        for (let round = 0; round < 4; round++) {
          const received = (code) =>
            sum(
              flights
                .filter((flight) => flight.destination === code)
                .map(({ origin }) => rankOf(origin) / leaving(origin)),
            );
          const ranks = new Map(codes.map((code) => [code, 0.2 * seed(code) + 0.8 * received(code)]));
          rankOf = (code) => ranks.get(code);
        }
        const scale = sum(codes.map(seed)) / sum(codes.map(rankOf));
        const found = byCode(await ask(data, 'pagerank', { rounds: 4, reset: 0.2, from }), 'pagerank');
        for (const code of codes) expect(found[code]).toBeCloseTo(rankOf(code) * scale, 9);
      }
    }));

  test('closures', () =>
    onRandomGraphs(async (data, routes, codes) => {
      const costOf = (closed) => {
        const open = codes.filter((code) => !closed.includes(code));
        const left = routes.filter((route) => open.includes(route.origin) && open.includes(route.destination));
        const changed = pairsOf(open).filter(([a, b]) => hopsBetween(left, a, b) > hopsBetween(routes, a, b));
        const pairsCutOff = changed.filter(([a, b]) => hopsBetween(left, a, b) === Infinity).length;
        const wholes = new Set(codes.map((code) => pieceOf(routes, codes, code).join()));
        const largest = [...wholes].map((whole) =>
          Math.max(0, ...open.filter((code) => whole.includes(code)).map((code) => pieceOf(left, open, code).length)),
        );
        return {
          airport: closed.join(),
          flightsLost: sum(routes.filter((route) => !left.includes(route)).map((route) => route.flights)),
          airportsCutOff: open.length - sum(largest),
          pairsLonger: changed.length - pairsCutOff,
          pairsCutOff,
          name: null,
        };
      };
      expect(inAnyOrder(await ask(data, 'closure'))).toEqual(inAnyOrder(codes.map((code) => costOf([code]))));
      expect(await ask(data, 'closure', { airport: codes.slice(0, 2).join() })).toEqual([costOf(codes.slice(0, 2))]);
    }));
});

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

test('a long chain overflows no stack', async () => {
  const code = (index) => String(index).padStart(5, '0');
  const data = periodOfRoutes(
    Array.from({ length: 30_000 }, (_, index) => `${code(index)}>${code((index + 1) % 30_000)}`),
  );
  expect(await ask(data, 'components', { strong: true }, 1)).toMatchObject([{ size: 30_000 }]);
  expect(await ask(data, 'components', {}, 1)).toMatchObject([{ size: 30_000 }]);
  expect((await ask(data, 'hops', { to: '00000' })).at(-1)).toMatchObject({ code: '00001', hops: 29_999 });
});

test('the smallest example has its longest route and its fare', async () => {
  const data = periodOfRoutes([
    { origin: 'SFO', destination: 'ORD', distance: 1800 },
    { origin: 'ORD', destination: 'DFW', distance: 800 },
    { origin: 'DFW', destination: 'SFO', distance: 1400 },
  ]);
  expect(await ask(data, 'routes', { sort: 'distance' }, 1)).toMatchObject([{ origin: 'SFO', destination: 'ORD' }]);
  const { rows, notes } = await answer(data, 'cheapest', { from: 'sfo', to: 'DFW', perMile: '1/11' });
  expect(rows).toMatchObject([{ code: 'DFW', fare: expect.closeTo(100 + 2600 / 11, 9), path: 'SFO>ORD>DFW' }]);
  expect(notes[0]).toMatch(/a model, not prices/);
  expect((await ask(data, 'cheapest')).map((row) => row.path)).toEqual(['ORD>DFW', 'DFW>SFO', 'SFO>ORD']);
});

test('changes lists what came, what went and who moved', async () => {
  const before = periodOfRoutes(['A>B', 'B>A', 'C>A', 'A>C', 'D>A'], { months: ['2023-12'] });
  const data = periodOfRoutes(['A>B', 'B>A', 'C>B', 'B>C', 'E>B'], {
    previous: async () => before,
    other: async () => before,
  });
  const rows = await ask(data, 'changes');
  expect(rows.map((row) => Object.values(row).join(' '))).toEqual([
    'airport gained E 0 1',
    'airport lost D 1 0',
    'route opened B>C 0 1',
    'route opened C>B 0 1',
    'route opened E>B 0 1',
    'route closed A>C 1 0',
    'route closed C>A 1 0',
    'route closed D>A 1 0',
    'rank down A 1 2',
    'rank up B 2 1',
  ]);
  expect(await ask(data, 'changes', { against: '2023-12' })).toEqual(rows);
});
