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

/** Kosaraju's algorithm on explicit stacks: graphology's recursion overflows on a long chain. */

/** A label for each node. Labels count up from 0, and no edge leads to a lower label. */
export function strongComponents(graph: Adjacency): Int32Array {
  const labels = new Int32Array(graph.size).fill(-1);
  let label = 0;
  for (const start of finishingOrder(graph).reverse()) {
    if (labels[start] !== -1) continue;
    labels[start] = label;
    const reached = [start];
    for (const node of reached) {
      for (const other of at(graph.predecessors, node)) {
        if (labels[other] !== -1) continue;
        labels[other] = label;
        reached.push(other);
      }
    }
    label++;
  }
  return labels;
}

function finishingOrder({ size, successors }: Adjacency): number[] {
  const finished: number[] = [];
  const seen = new Uint8Array(size);
  for (let start = 0; start < size; start++) {
    if (seen[start]) continue;
    seen[start] = 1;
    const stack = [{ node: start, tried: 0 }];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const others = at(successors, top.node);
      let next: number | undefined;
      do next = others[top.tried++];
      while (next !== undefined && seen[next]);
      if (next === undefined) {
        finished.push(top.node);
        stack.pop();
      } else {
        seen[next] = 1;
        stack.push({ node: next, tried: 0 });
      }
    }
  }
  return finished;
}

/** The nodes that share a label, as ascending lists. The largest comes first, and ties go by the lowest node. */
export function groupsOf(labels: ArrayLike<number>): number[][] {
  const groups = new Map<number, number[]>();
  for (const [node, label] of Array.from(labels).entries()) {
    const group = groups.get(label);
    if (group) group.push(node);
    else groups.set(label, [node]);
  }
  return [...groups.values()].sort((a, b) => b.length - a.length);
}
