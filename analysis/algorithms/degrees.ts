import type { Digraph } from './digraph.ts';

/** The weight of the edges into and out of each node. A loop counts on both sides. */
export function degrees({ size, edges }: Digraph): { inward: number[]; outward: number[] } {
  const inward = new Array<number>(size).fill(0);
  const outward = new Array<number>(size).fill(0);
  for (const { source, target, weight } of edges) {
    outward[source] = (outward[source] ?? 0) + weight;
    inward[target] = (inward[target] ?? 0) + weight;
  }
  return { inward, outward };
}
