import { expect, test } from 'vitest';
import { inAnyOrder, sum } from '../arbitrary.ts';
import { ask } from '../period.ts';
import { onRandomGraphs, hopsBetween, pairsOf, pieceOf } from './brute-force.ts';

test('on random graphs, brute force agrees about closures', () =>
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
