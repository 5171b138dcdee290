import { at } from '../../util/at.ts';
import type { Adjacency } from './digraph.ts';

/** For each node, the lowest node that it is joined to when direction is ignored. */
export function weakComponents({ size, successors, predecessors }: Adjacency): Int32Array {
  const labels = new Int32Array(size).fill(-1);
  for (let start = 0; start < size; start++) {
    if (labels[start] !== -1) continue;
    labels[start] = start;
    const reached = [start];
    for (const node of reached) {
      for (const others of [at(successors, node), at(predecessors, node)]) {
        for (const other of others) {
          if (labels[other] !== -1) continue;
          labels[other] = start;
          reached.push(other);
        }
      }
    }
  }
  return labels;
}
