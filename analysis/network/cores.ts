import type { Compute } from '../../model/query/analysis.ts';
import { at } from '../../util/at.ts';
import { type Digraph, graphOf, neighbours } from '../algorithms/digraph.ts';
import { placeRanking } from '../rows/ranking.ts';

export const compute: Compute = async (data) => {
  const network = await data.network();
  return { rows: placeRanking(network.places, { core: coreNumbers(graphOf(network)) }, 'core') };
};

/** k-cores of the simple undirected graph, by peeling off the nodes that have at most k neighbours left. */
function coreNumbers(graph: Digraph): number[] {
  const around = neighbours(graph);
  const left = around.map(({ length }) => length);
  let remaining = [...around.keys()];
  for (let core = 0; remaining.length > 0; core++) {
    const peeled = remaining.filter((node) => at(left, node) === core);
    for (const node of peeled) {
      for (const other of at(around, node)) {
        // A count stops falling at the core that its node is peeled in, and so ends as its core number.
        if (at(left, other) > core && (left[other] = at(left, other) - 1) === core) peeled.push(other);
      }
    }
    remaining = remaining.filter((node) => at(left, node) > core);
  }
  return left;
}
