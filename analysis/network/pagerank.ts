import { findPlace } from '../running/find-place.ts';
import type { Compute } from '../running/analysis.ts';
import { graphOf } from '../algorithms/digraph.ts';
import { DEFAULT_ROUNDS, pageRank } from '../algorithms/pagerank.ts';
import { placeRanking } from '../rows/ranking.ts';

export const compute: Compute = async (data, parameters) => {
  const network = await data.network();
  const { rounds, tolerance, from, reset } = parameters;
  const ranks = pageRank(graphOf(network, parameters.by === 'routes' ? 'routes' : 'edges'), {
    rounds: Number(rounds ?? DEFAULT_ROUNDS),
    tolerance: tolerance === undefined ? undefined : Number(tolerance),
    source: from === undefined ? undefined : findPlace(data, network.places, String(from)),
    reset: Number(reset),
  });
  return placeRanking(network.places, { pagerank: ranks }, 'pagerank');
};
