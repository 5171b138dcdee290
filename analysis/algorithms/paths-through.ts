import { at } from '../../util/at.ts';
import type { Digraph } from './digraph.ts';
import { hopsFrom } from './hops.ts';

/**
 * For each node, the number of ordered pairs of other nodes whose shortest paths all pass through it. From one source
 * these are the nodes below it in the dominator tree of the shortest paths, in which a node's parent is the nearest
 * common ancestor of the nodes just before it.
 */
export function pathsThrough({ size, successors, predecessors }: Digraph): Float64Array {
  const pairs = new Float64Array(size);
  const parents = new Int32Array(size);
  for (let source = 0; source < size; source++) {
    const { hops, order } = hopsFrom(successors, source);
    const commonAncestor = (a: number, b: number): number => {
      while (a !== b) {
        if (at(hops, a) > at(hops, b)) a = at(parents, a);
        else b = at(parents, b);
      }
      return a;
    };
    const targets = order.slice(1);
    for (const node of targets) {
      const nearer = at(hops, node) - 1;
      let parent: number | undefined;
      for (const other of at(predecessors, node)) {
        if (hops[other] !== nearer) continue;
        parent = commonAncestor(parent ?? other, other);
        if (parent === source) break;
      }
      parents[node] = parent ?? source;
    }
    const below = new Float64Array(size);
    for (const node of targets.reverse()) {
      const parent = at(parents, node);
      pairs[node] = at(pairs, node) + at(below, node);
      below[parent] = at(below, parent) + at(below, node) + 1;
    }
  }
  return pairs;
}
