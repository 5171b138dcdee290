import { at } from '../../util/at.ts';
import { type Digraph, remembered } from './digraph.ts';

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

/**
 * The hops between all pairs of nodes, counted for each node. One breadth-first search runs backwards from 32 targets
 * at once, each a bit of a word. graphology's closeness searches from each node in turn, and has no harmonic form.
 */

const AT_ONCE = 32;

/** Element i is the number of nodes that are i + 1 hops away. */
type HopCounts = readonly number[];

/** For each node, how many others it reaches in one hop, in two, and so on. */
export const hopCounts = remembered(({ size, predecessors }: Digraph): HopCounts[] => {
  const counts = predecessors.map((): number[] => []);
  const [seen, arriving] = [new Int32Array(size), new Int32Array(size)];
  for (let first = 0; first < size; first += AT_ONCE) {
    seen.fill(0);
    let frontier = Array.from({ length: Math.min(AT_ONCE, size - first) }, (_, bit) => ({
      node: first + bit,
      targets: 1 << bit,
    }));
    for (const { node, targets } of frontier) seen[node] = targets;
    for (let level = 0; frontier.length > 0; level++) {
      const reached: number[] = [];
      for (const { node, targets } of frontier) {
        for (const other of at(predecessors, node)) {
          const fresh = targets & ~(seen[other] ?? 0);
          if (fresh === 0) continue;
          if (arriving[other] === 0) reached.push(other);
          arriving[other] = (arriving[other] ?? 0) | fresh;
          seen[other] = (seen[other] ?? 0) | fresh;
        }
      }
      frontier = reached.map((node) => ({ node, targets: at(arriving, node) }));
      for (const { node, targets } of frontier) {
        const own = at(counts, node);
        while (own.length <= level) own.push(0);
        own[level] = at(own, level) + countBits(targets);
        arriving[node] = 0;
      }
    }
  }
  return counts;
});

/** The sum of `value` over the nodes that are reached. */
export function sumOverReached(counts: HopCounts, value: (hops: number) => number): number {
  return counts.reduce((sum, count, level) => sum + count * value(level + 1), 0);
}

function countBits(word: number): number {
  let count = 0;
  for (let rest = word; rest !== 0; rest &= rest - 1) count++;
  return count;
}
