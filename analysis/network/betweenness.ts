import type { Compute } from '../../model/query/analysis.ts';
import { graphOf } from '../algorithms/digraph.ts';
import { betweennessOf } from '../algorithms/graphology.ts';
import { placeRanking } from '../rows/ranking.ts';

export const compute: Compute = async (data) => {
  const network = await data.network();
  return { rows: placeRanking(network.places, { betweenness: betweennessOf(graphOf(network)) }, 'betweenness') };
};
