import { UsageError } from '../model/errors.ts';
import { findAirport } from './airport-lookup.ts';
import type { Analysis } from './analysis.ts';
import { BY_WEIGHT, weightedGraph } from './edge-weight.ts';
import { DEFAULT_RESET, DEFAULT_ROUNDS, pageRank } from './graph/pagerank.ts';
import { airportRanking } from './ranking.ts';

export const pagerank: Analysis = {
  name: 'pagerank',
  description: 'The importance of each airport, as Spark GraphX computes it',
  kinds: ['flights', 'trips'],
  example: 'pagerank --by routes --tolerance 0.001',
  parameters: [
    BY_WEIGHT,
    {
      name: 'rounds',
      description: `stop after this many rounds (${DEFAULT_ROUNDS} unless --tolerance is given)`,
      type: 'integer',
      placeholder: 'N',
      min: 1,
      max: 10_000,
    },
    {
      name: 'tolerance',
      description: 'stop when no rank grows by more than this',
      type: 'number',
      placeholder: 'T',
      min: 1e-15,
    },
    { name: 'from', description: 'rank as seen from this airport', type: 'text', placeholder: 'CODE' },
    {
      name: 'reset',
      description: 'the chance of starting afresh at each step',
      type: 'number',
      placeholder: 'P',
      default: DEFAULT_RESET,
      // The rounds needed to reach a tolerance grow without bound as this nears 0.
      min: 0.001,
      max: 1,
    },
  ],
  archive: { pagerank: {}, 'pagerank-routes': { by: 'routes' } },
  check({ rounds, tolerance }) {
    if (rounds !== undefined && tolerance !== undefined) {
      throw new UsageError('--rounds and --tolerance are two ways to stop. Give one of them.');
    }
  },
  async run(data, parameters) {
    const network = await data.network();
    const { rounds, tolerance, from, reset } = parameters;
    const ranks = pageRank(weightedGraph(network, parameters), {
      rounds: Number(rounds ?? DEFAULT_ROUNDS),
      tolerance: tolerance === undefined ? undefined : Number(tolerance),
      source: from === undefined ? undefined : findAirport(data, network.airports, String(from)),
      reset: Number(reset),
    });
    return airportRanking(network.airports, { pagerank: ranks }, 'pagerank');
  },
};
