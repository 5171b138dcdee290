import type { Compute } from '../../model/query/analysis.ts';
import type { Row } from '../../model/query/table.ts';
import { at } from '../../util/at.ts';
import { listSome } from '../../util/words.ts';
import { closureCost, type ClosureCost, eachClosureCost } from '../algorithms/closure.ts';
import { graphOf } from '../algorithms/digraph.ts';
import { largestFirst } from '../rows/ranking.ts';
import { findPlaces } from '../running/find-place.ts';

const MOST_NAMED = 50;

export const compute: Compute = async (data, { airport: codes }) => {
  const network = await data.network();
  const graph = graphOf(network);
  const codesOf = (nodes: number[]): string[] => nodes.map((node) => at(network.places, node).code);
  const rowOf = (closed: number[], cost: ClosureCost): Row => ({
    airport: codesOf(closed).join(','),
    flightsLost: cost.weightLost,
    airportsCutOff: cost.cutOff.length,
    pairsLonger: cost.pairsLonger,
    pairsCutOff: cost.pairsCutOff,
    name: closed.length === 1 ? at(network.places, at(closed, 0)).name : null,
  });
  if (codes === undefined) {
    const rows = eachClosureCost(graph).map((cost, node) => rowOf([node], cost));
    return { rows: largestFirst(rows, (row) => row.flightsLost) };
  }
  const closed = findPlaces(data, network.places, String(codes));
  const cost = closureCost(graph, closed);
  const notes = cost.cutOff.length > 0 ? [`Cut off: ${listSome(codesOf(cost.cutOff), MOST_NAMED)}.`] : [];
  return { rows: [rowOf(closed, cost)], notes };
};
