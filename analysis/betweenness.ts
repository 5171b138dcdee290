import type { Run } from './analysis.ts';
import { graphOf } from './graph/digraph.ts';
import { betweennessOf } from './graph/graphology.ts';
import { airportRanking } from './ranking.ts';

export const run: Run = async (data) => {
  const network = await data.network();
  return airportRanking(network.airports, { betweenness: betweennessOf(graphOf(network)) }, 'betweenness');
};
