import { at } from '../../util/at.ts';
import type { Digraph } from './digraph.ts';

/**
 * Newman's modularity, with the weights of both directions added and loops dropped, or null when no edge is left.
 * graphology's gives the same, but first needs its own copy of the graph, which costs more than all the rest.
 */
export function modularityOf({ edges }: Digraph, labels: readonly number[]): number | null {
  const ends = new Map<number, number>();
  let [total, inside] = [0, 0];
  for (const { source, target, weight } of edges) {
    if (source === target) continue;
    const pair = [at(labels, source), at(labels, target)];
    for (const label of pair) ends.set(label, (ends.get(label) ?? 0) + weight);
    total += weight;
    if (pair[0] === pair[1]) inside += weight;
  }
  if (total === 0) return null;
  return [...ends.values()].reduce((rest, weight) => rest - (weight / (2 * total)) ** 2, inside / total);
}
