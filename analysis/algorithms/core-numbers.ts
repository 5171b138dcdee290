/** k-cores of the simple undirected graph, by peeling off the nodes that have at most k neighbours left. */
import { at } from '../../util/at.ts';
import { neighbours, type Digraph } from './digraph.ts';

export function coreNumbers(graph: Digraph): number[] {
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
