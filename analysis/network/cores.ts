import type { Compute } from '../running/analysis.ts';
import { coreNumbers } from '../algorithms/core-numbers.ts';
import { graphOf } from '../algorithms/digraph.ts';
import { placeRanking } from '../rows/ranking.ts';

export const compute: Compute = async (data) => {
  const network = await data.network();
  return placeRanking(network.places, { core: coreNumbers(graphOf(network)) }, 'core');
};
