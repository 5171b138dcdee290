import type { Analysis } from './analysis.ts';
import { graphOf } from './graph/digraph.ts';
import { airportRanking } from './ranking.ts';

export const betweenness: Analysis = {
  name: 'betweenness',
  description: 'The share of shortest paths that pass through each airport',
  kinds: ['flights', 'trips'],
  example: 'betweenness --limit 10',
  parameters: [],
  archive: { betweenness: {} },
  // One search of all routes from each airport.
  tooCostly: ({ nodes, routes }) => nodes * routes > 1e8,
  async run(data) {
    const [network, { betweennessOf }] = await Promise.all([data.network(), import('./graph/graphology.ts')]);
    return airportRanking(network.airports, { betweenness: betweennessOf(graphOf(network)) }, 'betweenness');
  },
};
