import { at } from '../../util/at.ts';

export const UNREACHABLE = -1;

/**
 * The fewest steps from `start` to each node, by breadth-first search. Pass predecessors for the steps to `start`.
 * `order` lists the nodes that were reached, nearest first.
 */
export function hopsFrom(next: readonly (readonly number[])[], start: number): { hops: Int32Array; order: number[] } {
  const hops = new Int32Array(next.length).fill(UNREACHABLE);
  hops[start] = 0;
  const order = [start];
  for (const node of order) {
    // In a dense network a few nodes reach all the others, and the rest need not be looked at.
    if (order.length === next.length) break;
    const further = (hops[node] ?? 0) + 1;
    for (const other of at(next, node)) {
      if (hops[other] !== UNREACHABLE) continue;
      hops[other] = further;
      order.push(other);
    }
  }
  return { hops, order };
}
