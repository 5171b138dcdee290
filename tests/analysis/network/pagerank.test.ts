import { expect, test } from 'vitest';
import { sum } from '../arbitrary.ts';
import { ask, byCode } from '../period.ts';
import { onRandomGraphs } from './brute-force.ts';

test('on random graphs, brute force agrees about PageRank, with each flight as an edge of its own', () =>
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
