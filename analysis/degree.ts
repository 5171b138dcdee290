import type { Analysis } from './analysis.ts';
import { BY_WEIGHT, weightedGraph } from './edge-weight.ts';
import { degrees } from './graph/degrees.ts';
import { at } from './graph/digraph.ts';
import { airportRanking } from './ranking.ts';
import { ratio } from './route-rows.ts';

export const degree: Analysis = {
  name: 'degree',
  description: 'Flights or routes into and out of each airport',
  kinds: ['flights', 'trips'],
  example: 'degree --by routes',
  parameters: [BY_WEIGHT],
  archive: { degree: {}, 'degree-routes': { by: 'routes' } },
  async run(data, parameters) {
    const network = await data.network();
    const { inward, outward } = degrees(weightedGraph(network, parameters));
    const total = inward.map((count, node) => count + at(outward, node));
    const values = {
      in: inward,
      out: outward,
      total,
      ratio: inward.map((count, node) => ratio(count, at(outward, node))),
      centrality: total.map((count) => count / total.length),
    };
    return airportRanking(network.airports, values, 'total');
  },
};
