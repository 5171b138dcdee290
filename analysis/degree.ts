import type { Run } from './analysis.ts';
import { degrees } from './graph/degrees.ts';
import { at, graphOf } from './graph/digraph.ts';
import { airportRanking } from './ranking.ts';
import { ratio } from './ratio.ts';

export const run: Run = async (data, parameters) => {
  const network = await data.network();
  const { inward, outward } = degrees(graphOf(network, parameters.by === 'routes' ? 'routes' : 'flights'));
  const total = inward.map((count, node) => count + at(outward, node));
  const values = {
    in: inward,
    out: outward,
    total,
    ratio: inward.map((count, node) => ratio(count, at(outward, node))),
    centrality: total.map((count) => count / total.length),
  };
  return airportRanking(network.airports, values, 'total');
};
