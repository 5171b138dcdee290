import type { Analysis } from './analysis.ts';
import { coreNumbers } from './graph/core-numbers.ts';
import { graphOf } from './graph/digraph.ts';
import { airportRanking } from './ranking.ts';

export const cores: Analysis = {
  name: 'cores',
  description: 'How deep in the densely joined middle of the network each airport lies (k-core number)',
  kinds: ['flights', 'trips'],
  example: 'cores --carrier WN',
  parameters: [],
  archive: { cores: {} },
  async run(data) {
    const network = await data.network();
    return airportRanking(network.airports, { core: coreNumbers(graphOf(network)) }, 'core');
  },
};
