import type { Run } from './analysis.ts';
import { coreNumbers } from './graph/core-numbers.ts';
import { graphOf } from './graph/digraph.ts';
import { airportRanking } from './ranking.ts';

export const run: Run = async (data) => {
  const network = await data.network();
  return airportRanking(network.airports, { core: coreNumbers(graphOf(network)) }, 'core');
};
