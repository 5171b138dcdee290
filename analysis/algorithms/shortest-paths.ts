import { at } from '../../util/at.ts';
import type { Digraph } from './digraph.ts';
import { hopsFrom, UNREACHABLE } from './hops.ts';

export interface ShortestPaths {
  hops: number;
  count: number;
  /** In ascending order of their nodes. There can be exponentially many, so they are made on demand. */
  list(): Generator<number[]>;
}

/** Every path with the fewest edges, or null when there is no path. */
export function shortestPaths(graph: Digraph, source: number, target: number): ShortestPaths | null {
  const { hops, order } = hopsFrom(graph.predecessors, target);
  if (hops[source] === UNREACHABLE) return null;
  const nearer = (node: number): number[] =>
    node === target ? [] : at(graph.successors, node).filter((other) => hops[other] === at(hops, node) - 1);

  const counts = new Float64Array(graph.size);
  for (const node of order) {
    counts[node] = nearer(node).reduce((sum, other) => sum + at(counts, other), node === target ? 1 : 0);
  }
  return {
    hops: at(hops, source),
    count: at(counts, source),
    *list() {
      const open = [[source]];
      for (let path = open.pop(); path; path = open.pop()) {
        const last = at(path, path.length - 1);
        if (last === target) yield path;
        for (const other of nearer(last).reverse()) open.push([...path, other]);
      }
    },
  };
}
