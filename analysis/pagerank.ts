import { findAirport } from './airport-lookup.ts';
import type { Run } from './analysis.ts';
import { graphOf } from './graph/digraph.ts';
import { DEFAULT_ROUNDS, pageRank } from './graph/pagerank.ts';
import { airportRanking } from './ranking.ts';

export const run: Run = async (data, parameters) => {
  const network = await data.network();
  const { rounds, tolerance, from, reset } = parameters;
  const ranks = pageRank(graphOf(network, parameters.by === 'routes' ? 'routes' : 'flights'), {
    rounds: Number(rounds ?? DEFAULT_ROUNDS),
    tolerance: tolerance === undefined ? undefined : Number(tolerance),
    source: from === undefined ? undefined : findAirport(data, network.airports, String(from)),
    reset: Number(reset),
  });
  return airportRanking(network.airports, { pagerank: ranks }, 'pagerank');
};
