import type { Compute } from '../../model/query/analysis.ts';
import { DEFAULT_ROUNDS, pageRank } from '../algorithms/pagerank.ts';
import { placeRanking } from '../rows/ranking.ts';
import { findPlace } from '../running/find-place.ts';
import { weightedGraph } from './weights.ts';

export const compute: Compute = async (data, parameters) => {
  const network = await data.network();
  const { rounds, tolerance, from, reset } = parameters;
  const ranks = pageRank(await weightedGraph(data, parameters), {
    rounds: Number(rounds ?? DEFAULT_ROUNDS),
    tolerance: tolerance === undefined ? undefined : Number(tolerance),
    source: from === undefined ? undefined : findPlace(data, network.places, String(from)),
    reset: Number(reset),
  });
  return { rows: placeRanking(network.places, { pagerank: ranks }, 'pagerank') };
};
