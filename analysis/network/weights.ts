import { ON_BOARD } from '../../model/network/network.ts';
import type { ParameterValues } from '../../model/query/analysis.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import { type Digraph, graphOf } from '../algorithms/digraph.ts';
import { availableField } from '../languages/where/filters.ts';

/** The period's graph, weighed as `--by` says. A route can weigh 0, as one that carries only freight does. */
export async function weightedGraph(data: PeriodData, { by }: ParameterValues): Promise<Digraph> {
  const network = await data.network();
  const sum = ON_BOARD.find((name) => name === by);
  if (!sum) return graphOf(network, by === 'routes' ? () => 1 : undefined);
  availableField(data, `--by ${sum}`, sum);
  return graphOf(network, (route) => route[sum] ?? 0);
}
