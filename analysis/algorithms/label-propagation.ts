/**
 * Label propagation on the undirected, weighted graph without loops. Nodes take turns in a shuffled order, and one
 * changes its label only for a heavier one. Each change adds weight inside communities, so it always ends; updating
 * all nodes at once, as GraphX does, can swing between two states for ever.
 */
import { at } from '../../util/at.ts';
import type { Digraph } from './digraph.ts';

export function propagateLabels({ size, edges }: Digraph, random: () => number): number[] {
  const labels = Array.from({ length: size }, (_, node) => node);
  const links = labels.map((): { other: number; weight: number }[] => []);
  for (const { source, target, weight } of edges) {
    if (source === target) continue;
    at(links, source).push({ other: target, weight });
    at(links, target).push({ other: source, weight });
  }
  const draws = labels.map(random);
  const turns = labels.toSorted((a, b) => at(draws, a) - at(draws, b));
  for (let changed = true; changed;) {
    changed = false;
    for (const node of turns) {
      const votes = new Map<number, number>();
      for (const { other, weight } of at(links, node)) {
        votes.set(at(labels, other), (votes.get(at(labels, other)) ?? 0) + weight);
      }
      for (const [label, weight] of votes) {
        if (weight <= (votes.get(at(labels, node)) ?? 0)) continue;
        labels[node] = label;
        changed = true;
      }
    }
  }
  return labels;
}
